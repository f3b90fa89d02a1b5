#include "methods/mixing/kernels.h"

#include <string.h>

const uint8_t hic_mixing_rates[16] = {170, 102, 73, 57, 46, 39, 34, 30,
                                      27,  24,  21, 18, 15, 12, 9,  6};
const uint8_t hic_mixing_middle_rows[16] = {0,  2,  5,  5,  10, 10, 10, 10,
                                            10, 10, 17, 17, 17, 17, 17, 17};
const uint8_t hic_mixing_row_reaches[16] = {1, 1, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4};

const uint32_t hic_mixing_hash_factors[2][GRID_GROUP] = {
    {0, 0,          0,          0,          0,          0,          0x6364b0d1, 0x4b180981,
     0, 0xa49465e1, 0xb018c991, 0x448fe641, 0x149ebf1,  0x43680aa1, 0,          0,
     0, 0x9e743f61, 0xfc2bab11, 0x3cb34fc1, 0xf9235d71, 0xc9e50421, 0,          0,
     0, 0,          0,          0,          0,          0,          0,          0},
    {0,          0,          0,          0,          0x8bc6ba71, 0x5ecd5121, 0x6364b0d1, 0x4b180981,
     0xf0d38b31, 0xa49465e1, 0xb018c991, 0x448fe641, 0x149ebf1,  0x43680aa1, 0x6e8c7251, 0,
     0x3215dcb1, 0x9e743f61, 0xfc2bab11, 0x3cb34fc1, 0xf9235d71, 0xc9e50421, 0x176273d1, 0,
     0,          0x4ae658e1, 0x9f9ccc91, 0xe940f941, 0xa6b30ef1, 0xd7a43da1, 0,          0},
};

static uint32_t run_length(const uint32_t *a, const uint32_t *b, uint32_t colour, uint32_t limit) {
    uint32_t length = 0;
    while (length < limit && a[length] == colour && b[length] == colour)
        length++;
    return length;
}

static void gather(const pixel_lines *lines, uint32_t x, neighbourhood *around) {
    uint32_t *colours = around->colours;
    memcpy(colours, lines->rows[0] + x - GROUP, GROUP * sizeof *colours);
    for (size_t line = 1; line <= LINES_ABOVE; line++)
        memcpy(colours + line * GROUP, lines->rows[line] + x - 3, GROUP * sizeof *colours);
    for (size_t line = 0; line < 2; line++)
        memcpy(colours + GRID_GROUP + 4 * line, lines->grid[line] + x / 4 - 1, 4 * sizeof *colours);
    uint32_t near_hash = 0;
    uint32_t far_hash = 0;
    for (size_t i = 0; i < GRID_GROUP; i++) {
        const uint32_t folded = colours[i] ^ colours[i] >> 15;
        near_hash += folded * hic_mixing_hash_factors[0][i];
        far_hash += folded * hic_mixing_hash_factors[1][i];
    }
    around->near_hash = near_hash;
    around->far_hash = far_hash;
}

static uint64_t match(const neighbourhood *around, uint32_t colour) {
    uint64_t mask = 0;
    for (size_t i = 0; i < NEIGHBOUR_COUNT; i++)
        mask |= (uint64_t)(around->colours[i] == colour) << i;
    return mask;
}

/* 512 times log2, straight between the powers of two. */
static int32_t rough_log2(uint32_t value) {
    const unsigned whole = hic_bit_length(value >> 1);
    return (int32_t)(512 * whole + (value << 9 >> whole));
}

static void look_up_counter(const network *net, const decision *asked, uint32_t i,
                            activation *active) {
    const uint32_t first_row = asked->first_row + i * ROWS_PER_COUNTER;
    uint32_t hash = (asked->contexts[i] ^ first_row << 20) * HASH_FACTOR;
    hash = (hash ^ hash >> 15) * COUNTER_FACTOR;
    const uint32_t variant = i < FIRST_WITH_VARIANT ? 0 : asked->variant;
    const uint32_t position = hash >> (32 - net->counter_bits) ^ variant % 16;
    const uint32_t check = (hash ^ variant) << 4 & 0xfff0;
    const uint32_t counter =
        (net->counters[position] & 0xfff0) == check ? net->counters[position] : check;
    const int32_t bias = (int32_t)counter >> 16;
    const int32_t odds =
        rough_log2((uint32_t)(32768 + bias)) - rough_log2((uint32_t)(32768 - bias));
    const int32_t reach = hic_mixing_row_reaches[counter % 16];
    active->positions[i] = position;
    active->counters[i] = counter;
    active->counter_rows[i] = first_row + hic_mixing_middle_rows[counter % 16] +
                              (uint32_t)HIC_CLAMP(odds >> 10, -reach, reach - 1);
    active->inputs[HIDDEN_COUNT + i] = (int16_t)odds;
}

static void add_row(int16_t *restrict sums, const int16_t *restrict row) {
    for (size_t i = 0; i < HIDDEN_COUNT; i++)
        sums[i] = (int16_t)(sums[i] + row[i]);
}

static int32_t predict(const network *net, const decision *asked, activation *active) {
    int16_t sums[HIDDEN_COUNT] = {0};
    for (uint32_t i = 0; i < COUNTER_COUNT; i++) {
        look_up_counter(net, asked, i, active);
        add_row(sums, net->rows[active->counter_rows[i]]);
    }
    for (uint32_t i = 0; i < asked->feature_count; i++)
        add_row(sums, net->rows[asked->feature_rows[i]]);
    for (size_t i = 0; i < HIDDEN_COUNT; i++)
        active->inputs[i] = (int16_t)HIC_CLAMP(sums[i], 0, MAX_HIDDEN);
    uint32_t total = 0;
    for (size_t i = 0; i < INPUT_COUNT; i++)
        total += (uint32_t)(active->inputs[i] * net->outputs[asked->output][i]);
    return (int32_t)total;
}

static void count(network *net, const activation *active, unsigned bit) {
    for (size_t i = 0; i < COUNTER_COUNT; i++) {
        const uint32_t counter = active->counters[i];
        const int32_t error = (bit ? 32767 : -32767) - ((int32_t)counter >> 16);
        const uint32_t step = (uint32_t)(error * hic_mixing_rates[counter % 16] >> 8);
        net->counters[active->positions[i]] = counter + (step << 16) + (counter % 16 < 15);
    }
}

static int16_t scale(int16_t value, int16_t step) {
    return (int16_t)((value * step + 16384) >> 15);
}

static void learn(network *net, const decision *asked, const activation *active, int16_t row_step,
                  int16_t output_step) {
    int16_t *weights = net->outputs[asked->output];
    int16_t changes[HIDDEN_COUNT];
    for (size_t i = 0; i < HIDDEN_COUNT; i++)
        changes[i] = (int16_t)(active->inputs[i] > 0 ? scale(weights[i], row_step) : 0);
    for (size_t i = 0; i < INPUT_COUNT; i++) {
        const int32_t weight = weights[i] + scale(active->inputs[i], output_step);
        weights[i] = (int16_t)HIC_CLAMP(weight, INT16_MIN, INT16_MAX);
    }
    for (uint32_t i = 0; i < COUNTER_COUNT; i++)
        add_row(net->rows[active->counter_rows[i]], changes);
    for (uint32_t i = 0; i < asked->feature_count; i++)
        add_row(net->rows[asked->feature_rows[i]], changes);
}

const mixing_kernels *hic_mixing_kernels_for(hic_cpu cpu) {
    static const mixing_kernels portable = {run_length, gather, match, predict, count, learn};
    return HIC_SELECT_KERNELS(cpu, &portable, &hic_mixing_kernels);
}
