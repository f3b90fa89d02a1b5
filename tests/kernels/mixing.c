#include "harness/harness.h"
#include "methods/mixing/kernels.h"

enum { COUNTER_BITS = 5, MARGIN = 8 };

static uint32_t *few_colours(trial *t, size_t count, uint32_t rarity) {
    uint32_t *colours = BUFFER(t, uint32_t, count, 0);
    for (size_t x = 0; x < count; x++)
        colours[x] = below(t, rarity) ? 0x80c04020 : colours[x];
    return colours;
}

static void runs(trial *t) {
    const mixing_kernels *kernels = hic_mixing_kernels_for(t->cpu);
    const uint32_t *a = few_colours(t, t->length + MARGIN, 2 * width_of(t));
    const uint32_t *b = few_colours(t, t->length + MARGIN, 2 * width_of(t));
    uint32_t length = 0;
    RUN_INTO(length, t, kernels, run_length, a, b, 0x80c04020, (uint32_t)t->length);
    COMPARE_NUMBER(t, length);
}

static void neighbours(trial *t) {
    const mixing_kernels *kernels = hic_mixing_kernels_for(t->cpu);
    const uint32_t x = below(t, 20);
    pixel_lines lines;
    for (size_t line = 0; line <= LINES_ABOVE; line++)
        lines.rows[line] = few_colours(t, x + 2 * (size_t)MARGIN, 2) + MARGIN;
    for (size_t line = 0; line < 2; line++)
        lines.grid[line] = few_colours(t, x / 4 + 4, 2) + 1;
    neighbourhood *around = BUFFER(t, neighbourhood, 1, 0);
    RUN(t, kernels, gather, &lines, x, around);
    uint64_t same = 0;
    RUN_INTO(same, t, kernels, match, around, 0x80c04020);
    COMPARE_NUMBER(t, same);
}

static decision random_decision(trial *t) {
    decision asked = {.variant = below(t, 2) * below(t, 4096)};
    start_decision(&asked, 0, 0);
    /* Few contexts in few counters, so that they are found again and collide. */
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        asked.contexts[i] = below(t, 2) * 0x9abcdef1;
    for (uint32_t count = 1 + below(t, MAX_FEATURES); count > 0; count--)
        add_feature(&asked, below(t, 2), 2);
    return asked;
}

/* The weights are random over all 16 bits, so sums wrap and saturate. */
static void decisions(trial *t) {
    const mixing_kernels *kernels = hic_mixing_kernels_for(t->cpu);
    static network net;
    const size_t row_count = COUNTER_COUNT * ROWS_PER_COUNTER + 2 * MAX_FEATURES;
    memcpy(net.rows, BUFFER(t, int16_t, row_count * HIDDEN_COUNT, 0), row_count * sizeof *net.rows);
    memcpy(net.outputs, BUFFER(t, int16_t, INPUT_COUNT, 0), sizeof *net.outputs);
    net.counter_bits = COUNTER_BITS;
    net.counters = BUFFER(t, uint32_t, 1 << COUNTER_BITS, 0);
    memset(net.counters, 0, sizeof *net.counters << COUNTER_BITS);
    const uint32_t share_of_ones = below(t, 5);
    activation *active = BUFFER(t, activation, 1, 0);
    uint64_t all_odds = 0;
    decision asked = random_decision(t);
    for (size_t i = 0; i < t->length % 600; i++) {
        int32_t odds = 0;
        if (t->length % 2)
            asked = random_decision(t);
        RUN_INTO(odds, t, kernels, predict, &net, &asked, active);
        all_odds = 3 * all_odds + (uint32_t)odds;
        RUN(t, kernels, count, &net, active, below(t, 4) < share_of_ones);
        const int16_t step = (int16_t)((int)below(t, 2001) - 1000);
        RUN(t, kernels, learn, &net, &asked, active, step, (int16_t)(3 * step));
    }
    COMPARE_NUMBER(t, all_odds);
    COMPARE(t, net.rows, row_count);
    COMPARE(t, net.outputs, 1);
}

SUITE("mixing", 1, runs, neighbours, decisions)
