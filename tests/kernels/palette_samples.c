#include "harness/harness.h"
#include "methods/palette/kernels/kernels.h"

/* A row of one phase is half as wide as its level. */
static uint32_t phase_width(const trial *t) { return HIC_MIN(width_of(t), MAX_ROW_SPANS * SPAN); }

/* Neighbours lie up to one sample before a row, and one past its last span. */
static uint8_t *neighbour_row(trial *t, uint32_t width) {
    return BUFFER(t, uint8_t, hic_round_up(width, SPAN) + 2, 0) + 1;
}

/* Gives each phase a row of its own, with random samples. */
static void new_sample_rows(trial *t, row_window *window) {
    window->right[0] = PADDED(t, uint8_t, window->widths[PHASE_RIGHT], SPAN);
    window->below[0] = PADDED(t, uint8_t, window->widths[PHASE_BELOW], SPAN);
    window->diagonal = PADDED(t, uint8_t, window->widths[PHASE_DIAGONAL], SPAN);
}

/* Samples mostly have one colour, by a margin that differs from trial to trial. */
static row_window random_window(trial *t) {
    const uint32_t width = phase_width(t);
    const uint32_t colour_count = below(t, 2) ? 2 + below(t, 4) : 256;
    const uint32_t agreement = 1U << below(t, 10);
    const uint32_t usual = below(t, colour_count);
    row_window window = {.widths = {width, width, below(t, 8) ? width : 0}};
    new_sample_rows(t, &window);
    uint8_t **const neighbours[] = {&window.coarse[0], &window.coarse[1], &window.coarse[2],
                                    &window.coarse[3], &window.coarse[4], &window.right[1],
                                    &window.right[2],  &window.right[3],  &window.below[1]};
    for (size_t i = 0; i < HIC_COUNT(neighbours); i++) {
        uint8_t *row = *neighbours[i] = neighbour_row(t, width);
        for (int x = -1; x <= (int)width; x++)
            row[x] = (uint8_t)(below(t, agreement) ? usual : below(t, colour_count));
    }
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++) {
        const sample_row row = phase_row(&window, phase);
        for (size_t x = 0; x < row.width; x++)
            row.samples[x] = (uint8_t)(below(t, agreement) ? usual : below(t, colour_count));
    }
    return window;
}

static void exceptions(trial *t) {
    const sample_kernels *kernels = hic_palette_sample_kernels_for(t->cpu);
    const row_window window = random_window(t);
    const sample_row row = phase_row(&window, below(t, PHASE_COUNT));
    uint32_t *masks = BUFFER(t, uint32_t, hic_divide_up(row.width, SPAN), 0);
    size_t busy_count = 0;
    RUN_INTO(busy_count, t, kernels, mark_exceptions, &row, masks);
    COMPARE_NUMBER(t, busy_count);
}

/* The lists' lengths are not yet known, so compare_batch compares them. */
static sample_batch new_batch(trial *t, row_window window) {
    const size_t span_count = PHASE_COUNT * hic_divide_up(phase_width(t), SPAN);
    const size_t capacity = PHASE_COUNT * phase_width(t) + SPAN;
    sample_batch batch = {.window = window};
    batch.spans = BUFFER(t, busy_span, 0, span_count + SPAN);
    batch.escaping_spans = BUFFER(t, uint8_t, 0, span_count + SPAN);
    batch.contexts = BUFFER(t, uint16_t, 0, capacity);
    batch.choices = BUFFER(t, uint8_t, 0, capacity);
    batch.hints = BUFFER(t, uint8_t, 0, capacity);
    batch.escaped_indices = BUFFER(t, uint8_t, 0, capacity);
    return batch;
}

static void compare_batch(trial *t, const sample_batch *batch) {
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++) {
        COMPARE_NUMBER(t, batch->marks[phase].spans);
        COMPARE(t, batch->marks[phase].masks, hic_divide_up(batch->window.widths[phase], SPAN));
    }
    COMPARE(t, batch->contexts, batch->count);
    COMPARE(t, batch->choices, batch->count);
    COMPARE(t, batch->hints, batch->escape_count);
    COMPARE(t, batch->escaped_indices, batch->escape_count);
}

/* Describes the busy samples, and those of `originals` that their first neighbour does not give. */
static void describe_rows(trial *t, const row_window *originals, uint8_t *scratch_row,
                          sample_batch *batch) {
    const sample_kernels *kernels = hic_palette_sample_kernels_for(t->cpu);
    RUN(t, kernels, mark_spans, batch, scratch_row);
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++) {
        const sample_row row = phase_row(originals, phase);
        for (uint32_t x = 0; x < row.width; x++)
            if (row.samples[x] != row.neighbours[0][x])
                mark_sample(&batch->marks[phase], x);
    }
    RUN(t, kernels, describe_spans, batch);
}

static void choices(trial *t) {
    const sample_kernels *kernels = hic_palette_sample_kernels_for(t->cpu);
    const row_window originals = random_window(t);
    sample_batch encoded = new_batch(t, originals);
    describe_rows(t, &originals, BUFFER(t, uint8_t, 0, hic_round_up(phase_width(t), SPAN)),
                  &encoded);
    RUN(t, kernels, make_choices, &encoded);
    RUN(t, kernels, list_escapes, &encoded);
    compare_batch(t, &encoded);

    sample_batch decoded = new_batch(t, originals);
    new_sample_rows(t, &decoded.window);
    decoded.choices = encoded.choices;
    decoded.escaped_indices = encoded.escaped_indices;
    describe_rows(t, &originals, NULL, &decoded);
    RUN(t, kernels, apply_choices, &decoded);
    RUN(t, kernels, apply_escapes, &decoded);
    compare_batch(t, &decoded);
    EXPECT(decoded.span_count == encoded.span_count && decoded.count == encoded.count);
    EXPECT(decoded.escape_count == encoded.escape_count);
    EXPECT_SAME(decoded.contexts, encoded.contexts, encoded.count);
    EXPECT_SAME(decoded.hints, encoded.hints, encoded.escape_count);
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++)
        EXPECT_SAME(phase_row(&decoded.window, phase).samples, phase_row(&originals, phase).samples,
                    originals.widths[phase]);
}

static void splitting(trial *t) {
    const sample_kernels *kernels = hic_palette_sample_kernels_for(t->cpu);
    const size_t pair_count = width_of(t);
    const uint8_t *row = PADDED(t, uint8_t, 2 * pair_count, 2 * (size_t)SPAN);
    uint8_t *even = PADDED(t, uint8_t, pair_count, SPAN);
    uint8_t *odd = PADDED(t, uint8_t, pair_count, SPAN);
    uint8_t *merged = PADDED(t, uint8_t, 2 * pair_count, 2 * (size_t)SPAN);
    RUN(t, kernels, split_row, row, pair_count, even, odd);
    RUN(t, kernels, merge_row, even, odd, pair_count, merged);
    EXPECT_SAME(merged, row, 2 * pair_count);
}

static void counting(trial *t) {
    const sample_kernels *kernels = hic_palette_sample_kernels_for(t->cpu);
    uint8_t *row = BUFFER(t, uint8_t, t->length, 0);
    const uint32_t run_length = 1U << below(t, 12);
    uint32_t expected[256] = {0};
    for (size_t x = 0; x < t->length; x++) {
        if (x > 0 && below(t, run_length))
            row[x] = row[x - 1];
        expected[row[x]]++;
    }
    /* Which table gets a sample is the kernel's choice. */
    uint32_t counts[COUNT_TABLES][256] = {0};
    RUN(t, kernels, count_row, row, t->length, counts);
    for (unsigned i = 256; i < COUNT_TABLES * 256; i++)
        counts[0][i % 256] += counts[i / 256][i % 256];
    EXPECT_SAME(counts[0], expected, 256);
}

static uint8_t *random_indices(trial *t, size_t count, unsigned kept_bits, byte_map *map) {
    uint8_t *indices = PADDED(t, uint8_t, count, SPAN);
    for (size_t x = 0; x < count; x++) {
        indices[x] &= kept_bits;
        map->groups |= (uint16_t)(1U << indices[x] / 16);
    }
    return indices;
}

static void mapping(trial *t) {
    const sample_kernels *kernels = hic_palette_sample_kernels_for(t->cpu);
    const size_t count = width_of(t);
    byte_map *map = BUFFER(t, byte_map, 1, 0);
    map->groups = 0;
    const uint8_t *row = random_indices(t, count, below(t, 256) | 15, map);
    uint8_t *mapped = BUFFER(t, uint8_t, count, 0);
    RUN(t, kernels, map_row, map, row, count, mapped);

    const uint8_t *even = random_indices(t, (count + 1) / 2, 15, map);
    const uint8_t *odd = random_indices(t, (count + 1) / 2, 15, map);
    uint8_t *painted = BUFFER(t, uint8_t, count, 0);
    RUN(t, kernels, paint_pairs, map, even, odd, count, painted);
}

SUITE("palette_samples", 2, exceptions, choices, splitting, counting, mapping)
