/* The portable kernels that look at samples. They also serve as the definition. */
#include "methods/palette/kernels.h"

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
    return row->width - x < SPAN ? mask & ((UINT32_C(1) << (row->width - x)) - 1) : mask;
}

static void set_marks(row_marks *marks, uint32_t x, uint32_t mask) {
    marks->masks[x / SPAN] = mask;
    marks->spans |= (uint64_t)(mask != 0) << (x / SPAN);
}

static void mark_busy(const sample_row *row, row_marks *busy, uint8_t *guesses) {
    busy->spans = 0;
    for (uint32_t x = 0; x < row->width; x += SPAN)
        set_marks(busy, x, differences(row, row->neighbours + 1, NEIGHBOUR_COUNT - 1, x));
    memcpy(guesses, row->neighbours[0], row->width);
}

static size_t mark_exceptions(const sample_row *row, row_marks *exceptions) {
    const uint8_t *samples = row->samples;
    size_t busy_count = 0;
    exceptions->spans = 0;
    for (uint32_t x = 0; x < row->width; x += SPAN) {
        const uint32_t busy = differences(row, row->neighbours + 1, NEIGHBOUR_COUNT - 1, x);
        set_marks(exceptions, x, differences(row, &samples, 1, x) & ~busy);
        busy_count += (size_t)__builtin_popcount(busy);
    }
    return busy_count;
}

/* Finds the candidates of sample `x`, puts them at `place` in the span, and gives the context. */
static uint16_t describe(const sample_row *row, uint32_t x, busy_span *span, unsigned place) {
    const uint8_t first = row->neighbours[0][x];
    uint8_t second = first;
    for (unsigned i = NEIGHBOUR_COUNT - 1; i > 0; i--)
        second = row->neighbours[i][x] != first ? row->neighbours[i][x] : second;

    /* The second candidate's digit tells whether it is the commoner of the two. */
    const unsigned second_digit = second < first ? 2 : 1;
    uint8_t third = first;
    unsigned pattern = 0;
    for (unsigned i = NEAR_COUNT - 1; i > 0; i--) {
        const uint8_t value = row->neighbours[i][x];
        third = value != first && value != second ? value : third;
        pattern = 3 * pattern + (value == first    ? 0
                                 : value == second ? second_digit
                                                   : 3 - second_digit);
    }
    span->candidates[0][place] = first;
    span->candidates[1][place] = second;
    span->candidates[2][place] = third;
    const unsigned far = (row->neighbours[NEAR_COUNT][x] != first) +
                         2U * (row->neighbours[NEAR_COUNT + 1][x] != first);
    return (uint16_t)(row->phase * CONTEXTS_PER_PHASE + far * 256 + pattern);
}

static void add_to_batch(const sample_row *row, const row_marks *marks, sample_batch *batch) {
    for (uint64_t spans = marks->spans; spans; spans &= spans - 1) {
        const uint32_t x = (uint32_t)__builtin_ctzll(spans) * SPAN;
        busy_span *span = &batch->spans[batch->span_count++];
        span->samples = row->samples + x;
        span->mask = marks->masks[x / SPAN];
        for (uint32_t mask = span->mask; mask; mask &= mask - 1) {
            const unsigned place = (unsigned)__builtin_ctz(mask);
            batch->contexts[batch->count++] = describe(row, x + place, span, place);
        }
    }
}

static void make_choices(sample_batch *batch) {
    uint8_t *choices = batch->choices;
    batch->escape_count = 0;
    for (size_t i = 0; i < batch->span_count; i++) {
        const busy_span *span = &batch->spans[i];
        for (uint32_t mask = span->mask; mask; mask &= mask - 1) {
            const unsigned place = (unsigned)__builtin_ctz(mask);
            uint8_t choice = ESCAPE;
            for (uint8_t candidate = CANDIDATE_COUNT; candidate-- > 0;)
                if (span->candidates[candidate][place] == span->samples[place])
                    choice = candidate;
            *choices++ = choice;
            batch->escapes[batch->escape_count] = (uint16_t)(i * SPAN + place);
            batch->escape_count += choice == ESCAPE;
        }
    }
}

static void apply_choices(sample_batch *batch) {
    const uint8_t *choices = batch->choices;
    batch->escape_count = 0;
    for (size_t i = 0; i < batch->span_count; i++) {
        const busy_span *span = &batch->spans[i];
        for (uint32_t mask = span->mask; mask; mask &= mask - 1) {
            const unsigned place = (unsigned)__builtin_ctz(mask);
            const uint8_t choice = *choices++;
            span->samples[place] = span->candidates[choice == ESCAPE ? 0 : choice][place];
            batch->escapes[batch->escape_count] = (uint16_t)(i * SPAN + place);
            batch->escape_count += choice == ESCAPE;
        }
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

static void map_row(const byte_map *map, const uint8_t *row, size_t count, uint8_t *mapped) {
    for (size_t x = 0; x < count; x++)
        mapped[x] = map->values[row[x]];
}

const sample_kernels hic_palette_sample_kernels = {
    .mark_busy = mark_busy,
    .mark_exceptions = mark_exceptions,
    .add_to_batch = add_to_batch,
    .make_choices = make_choices,
    .apply_choices = apply_choices,
    .split_row = split_row,
    .merge_row = merge_row,
    .map_row = map_row,
};

const sample_kernels *hic_palette_sample_kernels_for(hic_cpu cpu) {
#ifdef HIC_HAVE_AVX2
    if (cpu == HIC_CPU_AVX2)
        return &hic_palette_sample_kernels_avx2;
#endif
    (void)cpu;
    return &hic_palette_sample_kernels;
}
