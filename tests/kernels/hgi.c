#include "harness/harness.h"
#include "methods/hgi/kernels/kernels.h"

enum { SHUFFLE_STEP = 16, WORD_SLACK_NBYTES = 16 };

/* Often at an end of the range. */
static int16_t random_word(trial *t, unsigned bit_count) {
    const uint32_t word = below(t, 8) ? below(t, 1 << 16) : INT16_MAX + below(t, 2);
    return (int16_t)((int16_t)word >> (16 - bit_count));
}

/* All of one size, from 1 to 16 bits. */
static int16_t *random_words(trial *t, size_t count, size_t whole_count) {
    int16_t *words = BUFFER(t, int16_t, count, whole_count - count);
    const unsigned bit_count = 1 + below(t, 16);
    for (size_t i = 0; i < whole_count; i++)
        words[i] = random_word(t, bit_count);
    return words;
}

static hgi_row random_row(trial *t) {
    const uint32_t width = width_of(t);
    const size_t padded = hic_round_up(width, HGI_CHUNK);
    const size_t group_count = hic_divide_up(width, HGI_GROUP);
    int16_t *steps = PADDED(t, int16_t, width, HGI_CHUNK);
    hgi_row row = {.width = width, .highest = random_word(t, 16), .steps = steps};
    row.predictions = random_words(t, width, padded);
    row.symbols = random_words(t, width, padded);
    row.values = random_words(t, width, padded);
    row.fractions = PADDED(t, int16_t, width, HGI_CHUNK);
    row.contexts = PADDED(t, int16_t, width, HGI_CHUNK);
    row.magnitudes = PADDED(t, int16_t, width, HGI_CHUNK);
    row.escapes = BUFFER(t, uint8_t, group_count, 0);

    int16_t step_choices[4] = {0, 1, (int16_t)(2 + below(t, 8))};
    step_choices[3] = (int16_t)(1 + below(t, INT16_MAX));
    const bool is_lossless = !below(t, 4);
    for (size_t x = 0; x < padded; x++) {
        steps[x] = step_choices[below(t, is_lossless ? 2 : 4)];
        row.fractions[x] = (int16_t)((int)below(t, 8) - 4);
        row.contexts[x] = (int16_t)below(t, HGI_LAST_CONTEXT + 1);
    }
    return row;
}

static void filters(trial *t) {
    const hgi_kernels *kernels = hic_hgi_kernels(t->cpu);
    const hgi_row row = random_row(t);
    const size_t padded = hic_round_up(row.width, HGI_CHUNK);
    hgi_filter filter = {.pair_count = 1 + below(t, HGI_MAX_PAIRS)};
    const size_t weight_count = 2 * filter.pair_count + 2;
    filter.weights = random_words(t, weight_count, weight_count);
    for (unsigned i = 0; i < filter.pair_count; i++)
        filter.rows[i] = random_words(t, padded + 1, padded + 1);
    RUN(t, kernels, predict, &filter, &row);

    hgi_scale_filter scale = {.magnitudes = filter, .first_step = row.steps[0]};
    for (int i = 0; i < 2; i++)
        scale.gradient_ends[i] = random_words(t, padded, padded);
    scale.first_floor = (int16_t)hgi_log2(1 + below(t, 100));
    scale.second_floor = (int16_t)hgi_log2(1 + below(t, 30000));
    RUN(t, kernels, find_contexts, &scale, &row);
}

static void quantisers(trial *t) {
    const hgi_kernels *kernels = hic_hgi_kernels(t->cpu);
    const hgi_row row = random_row(t);
    const unsigned threshold = 128 + below(t, 128);
    RUN(t, kernels, quantise, &row, threshold);
    RUN(t, kernels, reconstruct, &row);

    /* A file may hold symbols that no quantiser gives. */
    const hgi_row read_row = random_row(t);
    RUN(t, kernels, reconstruct, &read_row);
}

static hgi_rans *random_rans(trial *t) {
    hgi_rans *rans = BUFFER(t, hgi_rans, 1, 0);
    rans->state_count = HGI_GROUP << below(t, 4);
    for (int i = 0; i < HGI_MAX_STATES; i++)
        rans->states[i] = rans->states[i] >> below(t, 16) | HGI_LOWEST_STATE;
    return rans;
}

static void encoding(trial *t) {
    const hgi_kernels *kernels = hic_hgi_kernels(t->cpu);
    const hgi_row row = random_row(t);
    const size_t count = hic_round_up(row.width, HGI_GROUP);
    for (size_t x = 0; x < count; x++)
        if (row.contexts[x] == HGI_SKIP_CONTEXT)
            row.symbols[x] = 0;
    hgi_rans *rans = random_rans(t);
    const hgi_family *family = hic_hgi_family(below(t, HGI_FAMILY_COUNT));
    const size_t nbytes = WORD_SLACK_NBYTES + 2 * count;
    uint8_t *end = BUFFER(t, uint8_t, 0, nbytes) + nbytes;
    const uint8_t *start = NULL;
    RUN_INTO(start, t, kernels, encode, rans, family, &row, end);
    COMPARE(t, start, (size_t)(end - start));
}

static void decoding(trial *t) {
    const hgi_kernels *kernels = hic_hgi_kernels(t->cpu);
    const hgi_row row = random_row(t);
    hgi_rans *rans = random_rans(t);
    const uint32_t *slots = hic_hgi_slots(below(t, HGI_FAMILY_COUNT));
    const uint8_t *words =
        BUFFER(t, uint8_t, 2 * hic_round_up(row.width, HGI_GROUP) + WORD_SLACK_NBYTES, 0);
    const uint8_t *end = NULL;
    RUN_INTO(end, t, kernels, decode, rans, slots, &row, words);
    COMPARE_NUMBER(t, end - words);
}

static void shuffles(trial *t) {
    const hgi_kernels *kernels = hic_hgi_kernels(t->cpu);
    const size_t count = t->length;
    const int16_t *even = PADDED(t, int16_t, count, SHUFFLE_STEP);
    const int16_t *odd = PADDED(t, int16_t, count, SHUFFLE_STEP);
    int16_t *both = PADDED(t, int16_t, 2 * count, 2 * (size_t)SHUFFLE_STEP);
    int16_t *taken = PADDED(t, int16_t, count, SHUFFLE_STEP);
    RUN(t, kernels, interleave, even, odd, count, both);
    RUN(t, kernels, take_even, both, count, taken);
    EXPECT_SAME(taken, even, count);

    uint8_t *valid = PADDED(t, uint8_t, 2 * count, 2 * (size_t)SHUFFLE_STEP);
    for (size_t x = 0; x < 2 * count; x++)
        valid[x] = below(t, 2) ? valid[x] : 0;
    int16_t *steps = PADDED(t, int16_t, count, SHUFFLE_STEP);
    RUN(t, kernels, clear_invalid, valid, count, steps);
}

static void patterns(trial *t) {
    const hgi_kernels *kernels = hic_hgi_kernels(t->cpu);
    const size_t padded = hic_round_up(t->length, HGI_CHUNK);
    uint8_t *valid = BUFFER(t, uint8_t, 4 * padded, 0);
    for (size_t x = 0; x < 4 * padded; x++)
        valid[x] = below(t, 2) ? valid[x] : 0;
    uint8_t *found = PADDED(t, uint8_t, t->length, HGI_CHUNK);
    RUN(t, kernels, find_patterns, valid, valid + 2 * padded, t->length, found);
}

static hgi_blocks random_blocks(trial *t, bool are_whole) {
    const uint32_t count = width_of(t);
    const size_t padded = hic_round_up(count, SHUFFLE_STEP);
    uint8_t *random_patterns = PADDED(t, uint8_t, count, SHUFFLE_STEP);
    if (are_whole)
        memset(random_patterns, HGI_PATTERN(1, 1, 1, 1), count);
    hgi_blocks blocks = {.count = count, .patterns = random_patterns};
    blocks.means = random_words(t, count, padded);
    blocks.vertical = random_words(t, count, padded);
    blocks.horizontal = random_words(t, count, padded);
    blocks.cross = random_words(t, count, padded);
    return blocks;
}

static void blocks(trial *t) {
    const hgi_kernels *kernels = hic_hgi_kernels(t->cpu);
    const bool are_whole = below(t, 2);
    const hgi_blocks row = random_blocks(t, are_whole);
    const size_t cell_count = 2 * (size_t)row.count;
    int16_t *cells[4];
    for (int i = 0; i < 4; i++)
        cells[i] = random_words(t, cell_count, hic_round_up(cell_count, 2 * (size_t)SHUFFLE_STEP));
    int16_t *corrections = PADDED(t, int16_t, row.count, SHUFFLE_STEP);
    RUN(t, kernels, reduce_blocks, cells[0], cells[1], &row, corrections);
    for (size_t x = 0; x < row.count; x++)
        row.means[x] = (int16_t)(row.means[x] + corrections[x]);
    RUN(t, kernels, expand_blocks, &row, INT16_MAX, cells[2], cells[3]);
    if (are_whole) {
        EXPECT_SAME(cells[2], cells[0], cell_count);
        EXPECT_SAME(cells[3], cells[1], cell_count);
    }

    /* A file may hold differences that lead out of the range. */
    const hgi_blocks read_row = random_blocks(t, false);
    const int16_t highest = random_word(t, 16);
    RUN(t, kernels, expand_blocks, &read_row, highest, cells[0], cells[1]);
}

static void sums_for_fitting(trial *t) {
    const hgi_kernels *kernels = hic_hgi_kernels(t->cpu);
    const size_t row_count = 4 * (size_t)(1 + below(t, 4));
    const size_t length = hic_round_up(width_of(t), 8);
    const size_t count = row_count * length; /* a whole number of chunks */
    const int16_t *a = random_words(t, count, count);
    const int16_t *b = random_words(t, count, count);
    float *weights = BUFFER(t, float, HGI_CHUNK, 0);
    for (int x = 0; x < HGI_CHUNK; x++)
        weights[x] = 1.0F / (float)(1 + below(t, 1000));
    float *terms = BUFFER(t, float, count, 0);
    RUNNING(t, kernels, weigh_differences, {
        for (size_t x = 0; x < count; x += HGI_CHUNK)
            kernels->weigh_differences(a + x, b + x, weights, terms + x);
    });
    double *sums = BUFFER(t, double, row_count *row_count, 0);
    for (size_t i = 0; i < row_count * row_count; i++)
        sums[i] = below(t, 4);
    RUN(t, kernels, add_products, terms, row_count, length, sums);
}

SUITE("hgi", 2, filters, quantisers, encoding, decoding, shuffles, patterns, blocks,
      sums_for_fitting)
