#include "methods/mixing/network.h"

static void fill_chances(uint16_t *chances) {
    for (uint32_t i = 0; i <= ODDS_LIMIT; i++) {
        /* A parabola stands for 2 to the power of the fraction. */
        const uint32_t fraction = i % 64;
        const uint32_t odds = (4096 + fraction * (2688 + 22 * fraction) / 64) << i / 64;
        const uint32_t unlikely = HIC_MAX((UINT32_C(1) << 28) / (odds + 4096), 1);
        chances[ODDS_LIMIT - i] = (uint16_t)unlikely;
        if (i < ODDS_LIMIT)
            chances[ODDS_LIMIT + i] = (uint16_t)(65536 - unlikely);
    }
}

network *hic_mixing_new_network(unsigned counter_bits, hic_arena *arena) {
    network *net = hic_arena_take(arena, 1, sizeof *net);
    uint32_t *counters = hic_arena_take_zeroed(arena, (size_t)1 << counter_bits, sizeof *counters);
    if (!net || !counters)
        return NULL;
    for (size_t row = 0; row < ROW_COUNT; row++) {
        const char *letters =
            &hic_mixing_rows[row / ROWS_PER_LINE][row % ROWS_PER_LINE * HIDDEN_COUNT];
        for (size_t i = 0; i < HIDDEN_COUNT; i++)
            net->rows[row][i] = (int16_t)((letters[i] - ZERO_LETTER) * ROW_STEP);
    }
    for (size_t output = 0; output < OUTPUT_COUNT; output++)
        for (size_t i = 0; i < INPUT_COUNT; i++)
            net->outputs[output][i] = (int16_t)(hic_mixing_outputs[output][i] * OUTPUT_STEP);
    fill_chances(net->chances);
    net->counters = counters;
    net->counter_bits = counter_bits;
    return net;
}
