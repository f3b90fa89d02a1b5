#include "harness/harness.h"
#include "methods/palette_rgb/kernels.h"

static rare_batch batch;

static void listing(trial *t) {
    row_pixels row = {.y = below(t, MAX_LENGTH), .width = width_of(t), .step = 2U << below(t, 3)};
    row.first = below(t, 2) * row.step / 2;
    const size_t nbytes = hic_round_up(row.width, SPAN) + SPAN;
    uint8_t *indices = BUFFER(t, uint8_t, nbytes, 0);
    const uint32_t index_count = 1U << below(t, 8);
    for (size_t x = 0; x < nbytes; x++)
        indices[x] = (uint8_t)(indices[x] % index_count);
    row.indices = indices;
    const size_t first = batch.count = below(t, FULL_BATCH_COUNT);
    const uint8_t rare_index = (uint8_t)below(t, index_count);
    RUN(t, hic_palette_rgb_kernels_for(t->cpu), list_row, &row, rare_index, &batch);
    COMPARE_NUMBER(t, batch.count);
    COMPARE(t, batch.positions + first, batch.count - first);
}

/* Few bits in the mask make ties among the neighbours. */
static void fill_batch(trial *t) {
    const uint32_t mask = (uint32_t)(below(t, 256) | below(t, 2) * 255) << 24 | 0xffffff;
    batch.count = width_of(t) / 2 + 1;
    for (unsigned i = 0; i < SIDE_COUNT; i++) {
        const uint32_t *colours = BUFFER(t, uint32_t, batch.count, 0);
        for (size_t at = 0; at < batch.count; at++)
            batch.neighbours[i][at] = colours[at] & mask;
    }
    for (unsigned turn = 0; turn < TURN_COUNT; turn++)
        memcpy(batch.samples[turn], BUFFER(t, uint8_t, batch.count, 0), batch.count);
}

static void coding(trial *t) {
    const rare_kernels *kernels = hic_palette_rgb_kernels_for(t->cpu);
    fill_batch(t);
    const size_t count = batch.count;
    const size_t nbytes = TURN_COUNT * count * MAX_PLAIN_BITS / 8 + 1 + sizeof(uint64_t);
    const uint8_t *bits = BUFFER(t, uint8_t, nbytes, 0);
    uint64_t position = below(t, 8);
    for (unsigned turn = 0; turn < TURN_COUNT; turn++) {
        RUN(t, kernels, guess, &batch, turn);
        COMPARE(t, batch.guesses, count);
        RUN(t, kernels, make_digits, &batch, turn);
        COMPARE(t, batch.errors, count);
        COMPARE(t, batch.digits[1], count);
        RUN(t, kernels, follow_digits, &batch);
        COMPARE(t, batch.contexts, count + MAX_STATES);
        RUN_INTO(position, t, kernels, read_samples, &batch, turn, bits, position);
        COMPARE_NUMBER(t, position);
        COMPARE(t, batch.errors, count);
    }
    RUN(t, kernels, join_samples, &batch);
    COMPARE(t, batch.colours, count);
}

SUITE("palette_rgb", 1, listing, coding)
