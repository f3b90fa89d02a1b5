#include "harness/harness.h"
#include "methods/mrk/kernels.h"

enum { GROUP_NBYTES = 8 };

/* From none to all of the bytes are 0. */
static uint8_t *sparse_row(trial *t, size_t count) {
    uint8_t *row = BUFFER(t, uint8_t, count, 0);
    const uint32_t zero_quarters = below(t, 5);
    for (size_t x = 0; x < count; x++)
        row[x] = below(t, 4) < zero_quarters ? 0 : row[x];
    return row;
}

static void colours(trial *t) {
    const hic_mrk_kernels *kernels = hic_mrk_kernels_for(t->cpu);
    uint8_t *rows[6];
    for (size_t i = 0; i < HIC_COUNT(rows); i++)
        rows[i] = BUFFER(t, uint8_t, t->length, 0);
    RUN(t, kernels, to_ycocg, rows, t->length);
    RUN(t, kernels, from_ycocg, rows + 3, t->length);
}

static void gray_codes(trial *t) {
    const hic_mrk_kernels *kernels = hic_mrk_kernels_for(t->cpu);
    const uint8_t *plain = sparse_row(t, t->length);
    uint8_t *upper = BUFFER(t, uint8_t, t->length, 0);
    uint8_t *gray = BUFFER(t, uint8_t, t->length, 0);
    uint8_t *decoded = below(t, 2) ? upper : BUFFER(t, uint8_t, t->length, 0);
    RUN(t, kernels, to_gray, plain, upper, gray, t->length);
    RUN(t, kernels, from_gray, gray, upper, decoded, t->length);
    EXPECT_SAME(decoded, plain, t->length);
}

static void flips(trial *t) {
    const hic_mrk_kernels *kernels = hic_mrk_kernels_for(t->cpu);
    const uint8_t *a = sparse_row(t, t->length);
    const uint8_t *b = sparse_row(t, t->length);
    uint32_t *counts = BUFFER(t, uint32_t, HIC_MRK_PLANES, 0);
    RUN(t, kernels, count_flips, a, b, t->length, counts);
}

static hic_mrk_guesses random_guesses(trial *t) {
    hic_mrk_guesses guesses;
    /* Plane 0 copies its west neighbour, so that a miss carries along the whole row. */
    for (unsigned i = 0; i < HIC_MRK_NEIGHBOURHOODS; i++)
        guesses.by_neighbours[i] = (uint8_t)((below(t, 256) & 0xfe) | (i & HIC_MRK_WEST));
    return guesses;
}

static void misses(trial *t) {
    const hic_mrk_kernels *kernels = hic_mrk_kernels_for(t->cpu);
    const hic_mrk_guesses guesses = random_guesses(t);
    const uint8_t *above = BUFFER(t, uint8_t, 1 + t->length, 0) + 1;
    const uint8_t *row = sparse_row(t, 1 + t->length) + 1;
    uint8_t *found = BUFFER(t, uint8_t, t->length, 0);
    RUN(t, kernels, find_misses, row, above, guesses, found, t->length);
    const uint8_t *given = sparse_row(t, t->length);
    uint8_t *decoded = BUFFER(t, uint8_t, 1 + t->length, 0) + 1;
    RUN(t, kernels, apply_misses, given, above, guesses, decoded, t->length);
}

static void packing(trial *t) {
    const hic_mrk_kernels *kernels = hic_mrk_kernels_for(t->cpu);
    const size_t group_count = t->length / GROUP_NBYTES;
    const size_t nbytes = group_count * GROUP_NBYTES;
    const uint8_t *bytes = sparse_row(t, nbytes);
    size_t nonzero_count = 0;
    for (size_t x = 0; x < nbytes; x++)
        nonzero_count += bytes[x] != 0;
    uint8_t *marks = BUFFER(t, uint8_t, group_count, 0);
    uint8_t *packed = BUFFER(t, uint8_t, nonzero_count, GROUP_NBYTES);
    size_t packed_count = 0;
    RUN_INTO(packed_count, t, kernels, pack, bytes, marks, packed, group_count);
    EXPECT(packed_count == nonzero_count);

    /* A file may hold packed bytes that are 0. */
    const uint8_t *given = BUFFER(t, uint8_t, nonzero_count, GROUP_NBYTES);
    uint8_t *unpacked = BUFFER(t, uint8_t, nbytes, 0);
    RUN(t, kernels, unpack, marks, given, unpacked, group_count);
}

SUITE("mrk", 4, colours, gray_codes, flips, misses, packing)
