#include "harness/harness.h"
#include "methods/bilevel/kernels.h"

/* Values below `end`, in runs, from a span before the row to a span after its last. */
static uint8_t *random_row(trial *t, uint32_t width, unsigned end) {
    const size_t count = hic_round_up(width, SPAN) + (size_t)2 * SPAN;
    uint8_t *row = BUFFER(t, uint8_t, 0, count);
    const uint32_t run_length = 1U << below(t, 8);
    uint8_t value = 0;
    for (size_t x = 0; x < count; x++) {
        if (!below(t, run_length))
            value = (uint8_t)(below(t, 2) ? below(t, end) : below(t, 2) * (end - 1));
        row[x] = value;
    }
    return row + SPAN;
}

static row_state random_state(trial *t) {
    row_state row = {.width = width_of(t)};
    row.columns = random_row(t, row.width, COLUMN_VALUES);
    row.samples = random_row(t, row.width, 2);
    row.rule.step = (uint8_t)(1 + below(t, 2));
    row.rule.reach = (uint8_t)(1 + below(t, 2));
    for (size_t i = 0; i < HIC_COUNT(row.rule.masks); i++)
        row.rule.masks[i] = (uint8_t)(1 | below(t, COLUMN_VALUES));
    return row;
}

static void advancing(trial *t) {
    const row_state row = random_state(t);
    const bool has_coarse = below(t, 3);
    const uint8_t *near = has_coarse ? random_row(t, (row.width + 1) / 2, 2) : NULL;
    const uint8_t *far = has_coarse ? random_row(t, (row.width + 1) / 2, 2) : NULL;
    RUN(t, hic_bilevel_kernels_for(t->cpu), advance_row, &row, near, far);
    COMPARE(t, row.columns, row.width);
    COMPARE(t, row.samples, row.width);
}

static void listing(trial *t) {
    const bilevel_kernels *kernels = hic_bilevel_kernels_for(t->cpu);
    const row_state row = random_state(t);
    uint16_t *positions = BUFFER(t, uint16_t, 0, row.width + SPAN);
    size_t count = 0;
    RUN_INTO(count, t, kernels, list_busy, &row, positions);
    COMPARE_NUMBER(t, count);
    COMPARE(t, positions, count);
    RUN_INTO(count, t, kernels, list_exceptions, &row, positions);
    COMPARE_NUMBER(t, count);
    COMPARE(t, positions, count);
}

/* The network as the format defines it. */
static uint16_t logit_of(const network_weights *weights, const uint8_t *window, unsigned output) {
    int logit = weights->output_biases[output];
    for (unsigned unit = 0; unit < UNIT_COUNT; unit++) {
        int sum = weights->biases[unit];
        for (unsigned input = 0; input < WINDOW_WIDTH * COLUMN_BITS; input++)
            sum += (window[input / COLUMN_BITS] >> input % COLUMN_BITS & 1) *
                   weights->weights[input][unit];
        logit += HIC_MAX(sum, 0) * weights->output_weights[output][unit];
    }
    return (uint16_t)logit;
}

static void predicting(trial *t) {
    static network pair[2];
    for (size_t i = 0; i < HIC_COUNT(pair); i++)
        hic_bilevel_prepare_network(&pair[i], &hic_bilevel_weights[below(t, NETWORK_COUNT)]);
    const network *const networks[2] = {&pair[0], &pair[1]};
    const row_state row = random_state(t);
    const size_t count = t->length;
    uint16_t *positions = PADDED(t, uint16_t, count, GROUP_SIZE);
    for (size_t i = 0; i < hic_round_up(count, GROUP_SIZE); i++)
        positions[i] = (uint16_t)below(t, row.width);
    logits *predicted = PADDED(t, logits, count, GROUP_SIZE);
    RUN(t, hic_bilevel_kernels_for(t->cpu), predict, networks, row.columns, positions, count,
        predicted);
    for (size_t i = 0; i < HIC_MIN(count, (size_t)OUTPUT_COUNT); i++)
        EXPECT(predicted[i].by_output[i] == logit_of(pair[positions[i] % 2].weights,
                                                     row.columns + positions[i] - WINDOW_LEFT,
                                                     (unsigned)i));
}

SUITE("bilevel", 2, advancing, listing, predicting)
