/* The kernels of sample_kernels.c, a span at a time. */
#include "methods/palette/kernels/kernels.h"
#include "methods/palette/kernels/shuffles_vector.h"

static inline v256 equal(v256 a, v256 b) { return v256_equal_8(a, b); }
static inline v256 bytes_of(int value) { return v256_splat_8((uint8_t)value); }

/* May have bits set beyond the row's end. */
static inline uint32_t busy_mask(const sample_row *row, size_t x, v256 first) {
    v256 agree = equal(load(row->neighbours[1] + x), first);
    for (unsigned i = 2; i < FLAT_COUNT; i++)
        agree = v256_and(agree, equal(load(row->neighbours[i] + x), first));
    return ~v256_signs_8(agree);
}

static size_t mark_exceptions(const sample_row *given, uint32_t *masks) {
    const sample_row row = *given;
    size_t busy_count = 0;
    for (size_t x = 0; x < row.width; x += SPAN) {
        const v256 first = load(row.neighbours[0] + x);
        const uint32_t inside = inside_row(row.width, x);
        const uint32_t busy = busy_mask(&row, x, first) & inside;
        masks[x / SPAN] = ~(busy | v256_signs_8(equal(load(row.samples + x), first))) & inside;
        busy_count += bit_count(busy);
    }
    return busy_count;
}

/* From the last span, the only one that can reach past the row. The phase is a constant. */
__attribute__((always_inline)) static inline void mark_row(sample_batch *batch, unsigned phase,
                                                           uint8_t *scratch_row) {
    const sample_row row = phase_row(&batch->window, phase);
    uint8_t *guesses = scratch_row ? scratch_row : row.samples;
    row_marks *marks = &batch->marks[phase];
    uint32_t inside = UINT32_MAX >> (0 - row.width) % SPAN;
    uint64_t spans = 0;
    for (size_t i = hic_divide_up(row.width, SPAN); i-- > 0; inside = UINT32_MAX) {
        const v256 first = load(row.neighbours[0] + i * SPAN);
        const uint32_t mask = marks->masks[i] = busy_mask(&row, i * SPAN, first) & inside;
        spans = 2 * spans + (mask != 0);
        store(guesses + i * SPAN, first);
    }
    marks->spans = spans;
}

static void mark_spans(sample_batch *batch, uint8_t *scratch_row) {
    mark_row(batch, PHASE_RIGHT, scratch_row);
    mark_row(batch, PHASE_BELOW, scratch_row);
    mark_row(batch, PHASE_DIAGONAL, scratch_row);
}

/* Appends the 16-bit words, given as their low and high bytes, whose bits are set. */
static inline uint16_t *append_words(uint16_t *list, v256 low, v256 high, uint32_t mask) {
    /* Unpacking works within halves, so one vector has the first and the third eight. */
    const v256 even = pack_words(v256_zip_low_8(low, high), mask & 0xff, mask >> 16 & 0xff);
    const v256 odd = pack_words(v256_zip_high_8(low, high), mask >> 8 & 0xff, mask >> 24);
    v128_store(list, v256_low(even));
    v128_store(list + bit_count(mask << 24), v256_low(odd));
    v128_store(list + bit_count(mask << 16), v256_high(even));
    v128_store(list + bit_count(mask << 8), v256_high(odd));
    return list + bit_count(mask);
}

/* Stores the span's candidates, and gives the low and the high bytes of its contexts. */
__attribute__((always_inline)) static inline void
describe(const sample_row *row, unsigned phase, size_t x, busy_span *span, v256 *low, v256 *high) {
    const v256 first = load(row->neighbours[0] + x);
    v256 values[NEIGHBOUR_COUNT];
    v256 is_first[NEIGHBOUR_COUNT];
    v256 second = v256_sub_sat_u8(bytes_of(1), first);
    for (unsigned i = NEIGHBOUR_COUNT - 1; i > 0; i--) {
        values[i] = load(row->neighbours[i] + x);
        is_first[i] = equal(values[i], first);
        second = v256_select(is_first[i], second, values[i]);
    }
    static const int weights[NEAR_COUNT] = {0, 1, 3, 9, 27, 81};
    v256 third = first;
    v256 differing = v256_and_not(bytes_of(weights[1]), is_first[1]);
    v256 others = v256_zero();
    for (unsigned i = NEAR_COUNT - 1; i > 1; i--) {
        const v256 is_known = v256_or(is_first[i], equal(values[i], second));
        third = v256_select(is_known, third, values[i]);
        differing = v256_add_8(differing, v256_and_not(bytes_of(weights[i]), is_first[i]));
        others = v256_add_8(others, v256_and_not(bytes_of(weights[i]), is_known));
    }
    /* Every differing neighbour counts once; then the second's, or else the others, count again. */
    const v256 second_is_commoner = equal(v256_max_u8(first, second), first);
    const v256 pattern = v256_add_8(
        differing, v256_select(second_is_commoner, v256_sub_8(differing, others), others));
    const v256 last = is_first[NEAR_COUNT + 1];
    *low = pattern;
    *high = v256_add_8(v256_add_8(last, last),
                       v256_add_8(is_first[NEAR_COUNT], bytes_of(4 * (int)phase + 3)));
    store(span->candidates[0], first);
    store(span->candidates[1], second);
    store(span->candidates[2], third);
}

/* Where the next span and its contexts go. */
typedef struct list_ends {
    busy_span *span;
    uint16_t *contexts;
} list_ends;

/* The phase is a constant. */
__attribute__((always_inline)) static inline list_ends
describe_row(const sample_batch *batch, unsigned phase, list_ends ends) {
    const sample_row row = phase_row(&batch->window, phase);
    const row_marks *marks = &batch->marks[phase];
    for (uint64_t left = marks->spans; left; left &= left - 1, ends.span++) {
        const size_t i = (size_t)__builtin_ctzll(left);
        const uint32_t mask = ends.span->mask = marks->masks[i];
        ends.span->samples = row.samples + i * SPAN;
        v256 low;
        v256 high;
        describe(&row, phase, i * SPAN, ends.span, &low, &high);
        ends.contexts = append_words(ends.contexts, low, high, mask);
    }
    return ends;
}

static void describe_spans(sample_batch *batch) {
    list_ends ends = {batch->spans, batch->contexts};
    ends = describe_row(batch, PHASE_RIGHT, ends);
    ends = describe_row(batch, PHASE_BELOW, ends);
    ends = describe_row(batch, PHASE_DIAGONAL, ends);
    batch->span_count = (size_t)(ends.span - batch->spans);
    batch->count = (size_t)(ends.contexts - batch->contexts);
}

/* Appends the bytes whose bits are set. */
static inline uint8_t *append_bytes(uint8_t *list, v256 bytes, uint32_t mask) {
    const v256 zero = v256_zero();
    const v256 packed =
        v256_pack_s16_u8(pack_words(v256_zip_low_8(bytes, zero), mask & 0xff, mask >> 16 & 0xff),
                         pack_words(v256_zip_high_8(bytes, zero), mask >> 8 & 0xff, mask >> 24));
    v128_store_pair(list, list + bit_count(mask << 24), v256_low(packed));
    v128_store_pair(list + bit_count(mask << 16), list + bit_count(mask << 8), v256_high(packed));
    return list + bit_count(mask);
}

static inline void list_hints(sample_batch *given, size_t escaping_span_count) {
    const sample_batch batch = *given;
    uint8_t *hints = batch.hints;
    for (size_t i = 0; i < escaping_span_count; i++) {
        const busy_span *span = &batch.spans[batch.escaping_spans[i]];
        const v256 rarer = v256_max_u8(load(span->candidates[0]), load(span->candidates[1]));
        hints = append_bytes(hints, rarer, span->escapes);
    }
    given->escaping_span_count = escaping_span_count;
    given->escape_count = (size_t)(hints - batch.hints);
}

static void make_choices(sample_batch *given) {
    const sample_batch batch = *given;
    uint8_t *choices = batch.choices;
    size_t escaping_span_count = 0;
    for (size_t i = 0; i < batch.span_count; i++) {
        busy_span *span = &batch.spans[i];
        const v256 samples = load(span->samples);
        v256 found = v256_zero();
        v256 choice = bytes_of(ESCAPE);
        for (unsigned candidate = 0; candidate < CANDIDATE_COUNT; candidate++) {
            found = v256_or(found, equal(samples, load(span->candidates[candidate])));
            choice = v256_add_8(choice, found);
        }
        const uint32_t escapes = span->escapes = ~v256_signs_8(found) & span->mask;
        choices = append_bytes(choices, choice, span->mask);
        batch.escaping_spans[escaping_span_count] = (uint8_t)i;
        escaping_span_count += escapes != 0;
    }
    list_hints(given, escaping_span_count);
}

static void list_escapes(const sample_batch *given) {
    const sample_batch batch = *given;
    uint8_t *indices = batch.escaped_indices;
    for (size_t i = 0; i < batch.escaping_span_count; i++) {
        const busy_span *span = &batch.spans[batch.escaping_spans[i]];
        indices = append_bytes(indices, load(span->samples), span->escapes);
    }
}

/* All ones in the bytes whose bits are set. */
static inline v256 bytes_of_mask(uint32_t mask) {
    static const uint64_t owners[4] = {0, 0x0101010101010101, 0x0202020202020202,
                                       0x0303030303030303};
    const v256 bits = v256_splat_64(UINT64_C(0x8040201008040201));
    const v256 copies = v256_shuffle_8(v256_splat_32(mask), load(owners));
    return equal(v256_and(copies, bits), bits);
}

/* Deals the list's bytes out to the positions whose bits are set. Other positions get 0. */
static inline v256 spread_bytes(const uint8_t *list, uint32_t mask) {
    const v256 is_set = bytes_of_mask(mask);
    const v256 minus_counts =
        running_sums_of_words(v256_add_8(is_set, v256_shift_bytes_up(is_set, 1)));
    /* The complement of minus a count is that count less one. */
    const v256 positions = v256_xor(v256_and(minus_counts, is_set), bytes_of(-1));
    return v256_shuffle_8(load_halves(list, list + bit_count(mask & 0xffff)), positions);
}

static void apply_choices(sample_batch *given) {
    const sample_batch batch = *given;
    const uint8_t *choices = batch.choices;
    size_t escaping_span_count = 0;
    for (size_t i = 0; i < batch.span_count; i++) {
        busy_span *span = &batch.spans[i];
        const v256 choice = spread_bytes(choices, span->mask);
        choices += bit_count(span->mask);
        v256 samples = load(span->candidates[0]);
        for (int candidate = 1; candidate < CANDIDATE_COUNT; candidate++)
            samples = v256_select(equal(choice, bytes_of(candidate)),
                                  load(span->candidates[candidate]), samples);
        const uint32_t escapes = span->escapes = v256_signs_8(equal(choice, bytes_of(ESCAPE)));
        store(span->samples, samples);
        batch.escaping_spans[escaping_span_count] = (uint8_t)i;
        escaping_span_count += escapes != 0;
    }
    list_hints(given, escaping_span_count);
}

static void apply_escapes(const sample_batch *given) {
    const sample_batch batch = *given;
    const uint8_t *indices = batch.escaped_indices;
    for (size_t i = 0; i < batch.escaping_span_count; i++) {
        const busy_span *span = &batch.spans[batch.escaping_spans[i]];
        const uint32_t escapes = span->escapes;
        store(span->samples, v256_select(bytes_of_mask(escapes), spread_bytes(indices, escapes),
                                         load(span->samples)));
        indices += bit_count(escapes);
    }
}

static void split_row(const uint8_t *row, size_t pair_count, uint8_t *even, uint8_t *odd) {
    const v256 apart = v256_twice(V128_BYTES(0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15));
    for (size_t x = 0; x < pair_count; x += SPAN) {
        const uint8_t *pairs = row + 2 * x;
        const v256 a = v256_shuffle_8(load_halves(pairs, pairs + 32), apart);
        const v256 b = v256_shuffle_8(load_halves(pairs + 16, pairs + 48), apart);
        store(even + x, v256_zip_low_64(a, b));
        store(odd + x, v256_zip_high_64(a, b));
    }
}

static inline void store_merged(uint8_t *row, v256 even, v256 odd) {
    store_zipped(row, v256_zip_low_8(even, odd), v256_zip_high_8(even, odd));
}

static void merge_row(const uint8_t *even, const uint8_t *odd, size_t pair_count, uint8_t *row) {
    for (size_t x = 0; x < pair_count; x += SPAN)
        store_merged(row + 2 * x, load(even + x), load(odd + x));
}

static inline v256 map_group(const byte_map *map, unsigned group, v256 bytes) {
    return v256_lookup_8(v256_twice(v128_load(map->values + group * 16)),
                         v256_xor(bytes, bytes_of((int)group * 16)));
}

/* Maps `span_count` spans, 1 or 4, so that each group's table is loaded once for them all. */
static inline void map_spans(const byte_map *map, const uint8_t *row, size_t span_count,
                             uint8_t *mapped) {
    v256 any = load(row);
    for (size_t i = 1; i < span_count; i++)
        any = v256_or(any, load(row + i * SPAN));
    /* The commonest colours come first, so most stretches need only the first groups. */
    const uint32_t needed = v256_are_disjoint(any, bytes_of(0xf0))   ? 0x1
                            : v256_are_disjoint(any, bytes_of(0xc0)) ? 0xf
                                                                     : 0xffff;
    v256 sums[4] = {0};
    for (uint32_t groups = map->groups & needed; groups; groups &= groups - 1)
        for (size_t i = 0; i < span_count; i++)
            sums[i] = v256_or(sums[i], map_group(map, lowest_bit(groups), load(row + i * SPAN)));
    for (size_t i = 0; i < span_count; i++)
        store(mapped + i * SPAN, sums[i]);
}

/* The samples that equal the first of their span are counted at once, and only the rest singly. */
static void count_row(const uint8_t *row, size_t width, uint32_t counts[COUNT_TABLES][256]) {
    struct {
        uint32_t x, mask;
    } mixed[HIC_MAX_TILE_SIZE / SPAN];
    size_t x = 0, mixed_count = 0;
    for (; x + SPAN <= width; x += SPAN) {
        const uint32_t mask = ~v256_signs_8(equal(load(row + x), bytes_of(row[x])));
        counts[x / SPAN % COUNT_TABLES][row[x]] += SPAN - bit_count(mask);
        mixed[mixed_count].x = (uint32_t)x;
        mixed[mixed_count].mask = mask;
        mixed_count += mask != 0;
    }
    uint8_t rest[HIC_MAX_TILE_SIZE + SPAN], *end = rest;
    for (size_t i = 0; i < mixed_count; i++)
        end = append_bytes(end, load(row + mixed[i].x), mixed[i].mask);
    for (; x < width; x++)
        *end++ = row[x];
    /* NOLINTBEGIN(clang-analyzer-core.uninitialized.ArraySubscript): it misses vector stores */
    const uint8_t *next = rest;
    for (; end - next >= COUNT_TABLES; next += COUNT_TABLES)
        for (size_t i = 0; i < COUNT_TABLES; i++)
            counts[i][next[i]]++;
    while (next < end)
        counts[0][*next++]++;
    /* NOLINTEND(clang-analyzer-core.uninitialized.ArraySubscript) */
}

static void map_row(const byte_map *map, const uint8_t *row, size_t count, uint8_t *mapped) {
    if (count < SPAN) {
        hic_palette_sample_kernels.map_row(map, row, count, mapped);
        return;
    }
    size_t x = 0;
    for (; x + (size_t)4 * SPAN <= count; x += (size_t)4 * SPAN)
        map_spans(map, row + x, 4, mapped + x);
    for (; x < count; x += SPAN) {
        const size_t at = HIC_MIN(x, count - SPAN);
        map_spans(map, row + at, 1, mapped + at);
    }
}

static void paint_pairs(const byte_map *map, const uint8_t *even, const uint8_t *odd, size_t count,
                        uint8_t *row) {
    const v256 values = v256_twice(v128_load(map->values));
    size_t x = 0;
    for (; 2 * (x + SPAN) <= count; x += SPAN)
        store_merged(row + 2 * x, v256_shuffle_8(values, load(even + x)),
                     v256_shuffle_8(values, load(odd + x)));
    if (2 * x < count)
        hic_palette_sample_kernels.paint_pairs(map, even + x, odd + x, count - 2 * x, row + 2 * x);
}

const sample_kernels HIC_VECTOR_NAME(hic_palette_sample_kernels) = {
    .mark_exceptions = HIC_FOR_ENCODERS(mark_exceptions),
    .mark_spans = mark_spans,
    .describe_spans = describe_spans,
    .make_choices = HIC_FOR_ENCODERS(make_choices),
    .apply_choices = apply_choices,
    .list_escapes = HIC_FOR_ENCODERS(list_escapes),
    .apply_escapes = apply_escapes,
    .split_row = split_row,
    .merge_row = merge_row,
    .count_row = HIC_FOR_ENCODERS(count_row),
    .map_row = map_row,
    .paint_pairs = paint_pairs,
};
