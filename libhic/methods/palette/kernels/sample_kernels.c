/* The portable kernels that look at samples. They also serve as the definition. */
#include "methods/palette/kernels/kernels.h"

static uint64_t load_word(const uint8_t *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* A bit for each of the eight bytes, set where the byte is not 0. */
static uint32_t nonzero_bytes(uint64_t word) {
    const uint64_t low_bits = UINT64_C(0x7f7f7f7f7f7f7f7f);
    const uint64_t tops = (((word & low_bits) + low_bits) | word) & ~low_bits;
    return (uint32_t)(tops * UINT64_C(0x0002040810204081) >> 56);
}

/* Which samples of the span at `x` differ between the first neighbours and any of `rows`. */
static uint32_t differences(const sample_row *row, const uint8_t *const *rows, unsigned row_count,
                            uint32_t x) {
    uint32_t mask = 0;
    for (uint32_t at = 0; at < SPAN; at += 8) {
        uint64_t differing = 0;
        for (unsigned i = 0; i < row_count; i++)
            differing |= load_word(rows[i] + x + at) ^ load_word(row->neighbours[0] + x + at);
        mask |= nonzero_bytes(differing) << at;
    }
    return mask & inside_row(row->width, x);
}

static uint32_t busy_mask(const sample_row *row, uint32_t x) {
    return differences(row, row->neighbours + 1, FLAT_COUNT - 1, x);
}

static size_t mark_exceptions(const sample_row *row, uint32_t *masks) {
    const uint8_t *samples = row->samples;
    size_t busy_count = 0;
    for (uint32_t x = 0; x < row->width; x += SPAN) {
        const uint32_t busy = busy_mask(row, x);
        masks[x / SPAN] = differences(row, &samples, 1, x) & ~busy;
        busy_count += (size_t)__builtin_popcount(busy);
    }
    return busy_count;
}

static void mark_spans(sample_batch *batch, uint8_t *scratch_row) {
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++) {
        const sample_row row = phase_row(&batch->window, phase);
        row_marks *marks = &batch->marks[phase];
        marks->spans = 0;
        for (uint32_t x = 0; x < row.width; x += SPAN) {
            const uint32_t mask = marks->masks[x / SPAN] = busy_mask(&row, x);
            marks->spans |= (uint64_t)(mask != 0) << x / SPAN;
        }
        if (row.width)
            memcpy(scratch_row ? scratch_row : row.samples, row.neighbours[0], row.width);
    }
}

/* Takes a whole span, in loops without branches, so that a compiler can use the vectors it has. */
static void describe(const sample_row *row, unsigned phase, size_t x, busy_span *span,
                     uint16_t contexts[SPAN]) {
    uint8_t values[NEIGHBOUR_COUNT][SPAN];
    for (unsigned i = 0; i < NEIGHBOUR_COUNT; i++)
        memcpy(values[i], row->neighbours[i] + x, SPAN);
    const unsigned first_context = phase * CONTEXTS_PER_PHASE;
    for (unsigned position = 0; position < SPAN; position++) {
        const uint8_t first = values[0][position];
        /* Where all the neighbours agree, the commonest other colour is the second candidate. */
        uint8_t second = first == 0;
        for (unsigned i = NEIGHBOUR_COUNT - 1; i > 0; i--)
            second = values[i][position] != first ? values[i][position] : second;

        /* The second candidate's digit tells whether it is the commoner of the two. */
        const uint8_t second_digit = second < first ? 2 : 1;
        uint8_t third = first;
        uint8_t pattern = 0;
        for (unsigned i = NEAR_COUNT - 1; i > 0; i--) {
            const uint8_t value = values[i][position];
            const uint8_t digit = value == second ? second_digit : (uint8_t)(3 - second_digit);
            third = ((value != first) & (value != second)) ? value : third;
            pattern = (uint8_t)(3 * pattern + (value == first ? 0 : digit));
        }
        span->candidates[0][position] = first;
        span->candidates[1][position] = second;
        span->candidates[2][position] = third;
        const uint8_t far = (uint8_t)((values[NEAR_COUNT][position] != first) +
                                      2 * (values[NEAR_COUNT + 1][position] != first));
        contexts[position] = (uint16_t)(first_context + far * 256 + pattern);
    }
}

static void describe_spans(sample_batch *batch) {
    uint16_t *list = batch->contexts;
    busy_span *span = batch->spans;
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++) {
        const sample_row row = phase_row(&batch->window, phase);
        const row_marks *marks = &batch->marks[phase];
        for (uint64_t left = marks->spans; left; left &= left - 1, span++) {
            const size_t x = (size_t)__builtin_ctzll(left) * SPAN;
            span->samples = row.samples + x;
            span->mask = marks->masks[x / SPAN];
            uint16_t contexts[SPAN];
            describe(&row, phase, x, span, contexts);
            for (uint32_t mask = span->mask; mask; mask &= mask - 1)
                *list++ = contexts[__builtin_ctz(mask)];
        }
    }
    batch->span_count = (size_t)(span - batch->spans);
    batch->count = (size_t)(list - batch->contexts);
}

static void list_hints(sample_batch *batch) {
    batch->escaping_span_count = batch->escape_count = 0;
    for (size_t i = 0; i < batch->span_count; i++) {
        const busy_span *span = &batch->spans[i];
        if (span->escapes)
            batch->escaping_spans[batch->escaping_span_count++] = (uint8_t)i;
        for (uint32_t mask = span->escapes; mask; mask &= mask - 1) {
            const unsigned position = (unsigned)__builtin_ctz(mask);
            batch->hints[batch->escape_count++] =
                HIC_MAX(span->candidates[0][position], span->candidates[1][position]);
        }
    }
}

static void make_choices(sample_batch *batch) {
    uint8_t *choices = batch->choices;
    for (busy_span *span = batch->spans; span < batch->spans + batch->span_count; span++) {
        span->escapes = 0;
        for (uint32_t mask = span->mask; mask; mask &= mask - 1) {
            const unsigned position = (unsigned)__builtin_ctz(mask);
            uint8_t choice = ESCAPE;
            for (uint8_t candidate = CANDIDATE_COUNT; candidate-- > 0;)
                if (span->candidates[candidate][position] == span->samples[position])
                    choice = candidate;
            *choices++ = choice;
            span->escapes |= (uint32_t)(choice == ESCAPE) << position;
        }
    }
    list_hints(batch);
}

static void apply_choices(sample_batch *batch) {
    const uint8_t *choices = batch->choices;
    for (busy_span *span = batch->spans; span < batch->spans + batch->span_count; span++) {
        span->escapes = 0;
        for (uint32_t mask = span->mask; mask; mask &= mask - 1) {
            const unsigned position = (unsigned)__builtin_ctz(mask);
            const uint8_t choice = *choices++;
            span->samples[position] = span->candidates[choice % CANDIDATE_COUNT][position];
            span->escapes |= (uint32_t)(choice == ESCAPE) << position;
        }
    }
    list_hints(batch);
}

static void list_escapes(const sample_batch *batch) {
    uint8_t *indices = batch->escaped_indices;
    for (size_t i = 0; i < batch->escaping_span_count; i++) {
        const busy_span *span = &batch->spans[batch->escaping_spans[i]];
        for (uint32_t mask = span->escapes; mask; mask &= mask - 1)
            *indices++ = span->samples[__builtin_ctz(mask)];
    }
}

static void apply_escapes(const sample_batch *batch) {
    const uint8_t *indices = batch->escaped_indices;
    for (size_t i = 0; i < batch->escaping_span_count; i++) {
        const busy_span *span = &batch->spans[batch->escaping_spans[i]];
        for (uint32_t mask = span->escapes; mask; mask &= mask - 1)
            span->samples[__builtin_ctz(mask)] = *indices++;
    }
}

static void split_row(const uint8_t *row, size_t pair_count, uint8_t *even, uint8_t *odd) {
    for (size_t x = 0; x < pair_count; x++) {
        even[x] = row[2 * x];
        odd[x] = row[2 * x + 1];
    }
}

static void merge_row(const uint8_t *even, const uint8_t *odd, size_t pair_count, uint8_t *row) {
    for (size_t x = 0; x < pair_count; x++) {
        row[2 * x] = even[x];
        row[2 * x + 1] = odd[x];
    }
}

static void count_row(const uint8_t *row, size_t width, uint32_t counts[COUNT_TABLES][256]) {
    size_t x = 0;
    for (; x + SPAN <= width; x += SPAN) {
        uint64_t words[SPAN / 8];
        memcpy(words, row + x, SPAN);
        const uint64_t flat = row[x] * UINT64_C(0x0101010101010101);
        if (!((words[0] ^ flat) | (words[1] ^ flat) | (words[2] ^ flat) | (words[3] ^ flat)))
            counts[x / SPAN % COUNT_TABLES][row[x]] += SPAN;
        else
            for (size_t i = 0; i < SPAN; i++)
                counts[i % COUNT_TABLES][row[x + i]]++;
    }
    for (; x < width; x++)
        counts[0][row[x]]++;
}

static void map_row(const byte_map *map, const uint8_t *row, size_t count, uint8_t *mapped) {
    for (size_t x = 0; x < count; x++)
        mapped[x] = map->values[row[x]];
}

static void paint_pairs(const byte_map *map, const uint8_t *even, const uint8_t *odd, size_t count,
                        uint8_t *row) {
    for (size_t x = 0; x < count / 2; x++) {
        row[2 * x] = map->values[even[x]];
        row[2 * x + 1] = map->values[odd[x]];
    }
    if (count % 2)
        row[count - 1] = map->values[even[count / 2]];
}

const sample_kernels hic_palette_sample_kernels = {
    .mark_exceptions = mark_exceptions,
    .mark_spans = mark_spans,
    .describe_spans = describe_spans,
    .make_choices = make_choices,
    .apply_choices = apply_choices,
    .list_escapes = list_escapes,
    .apply_escapes = apply_escapes,
    .split_row = split_row,
    .merge_row = merge_row,
    .count_row = count_row,
    .map_row = map_row,
    .paint_pairs = paint_pairs,
};

const sample_kernels *hic_palette_sample_kernels_for(hic_cpu cpu) {
    return HIC_SELECT_KERNELS(cpu, &hic_palette_sample_kernels, &hic_palette_sample_kernels);
}
