/* The kernels of sample_kernels.c, a span at a time. */
#include "methods/palette/kernels/kernels.h"
#include "methods/palette/kernels/vectors_avx2.h"

static inline __m256i equal(__m256i a, __m256i b) { return _mm256_cmpeq_epi8(a, b); }
static inline __m256i bytes_of(int value) { return _mm256_set1_epi8((char)value); }

/* May have bits set beyond the row's end. */
static inline uint32_t busy_mask(const sample_row *row, size_t x, __m256i first) {
    __m256i agree = equal(load(row->neighbours[1] + x), first);
    for (unsigned i = 2; i < FLAT_COUNT; i++)
        agree = _mm256_and_si256(agree, equal(load(row->neighbours[i] + x), first));
    return ~byte_mask(agree);
}

static size_t mark_exceptions(const sample_row *given, uint32_t *masks) {
    const sample_row row = *given;
    size_t busy_count = 0;
    for (size_t x = 0; x < row.width; x += SPAN) {
        const __m256i first = load(row.neighbours[0] + x);
        const uint32_t inside = inside_row(row.width, x);
        const uint32_t busy = busy_mask(&row, x, first) & inside;
        masks[x / SPAN] = ~(busy | byte_mask(equal(load(row.samples + x), first))) & inside;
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
        const __m256i first = load(row.neighbours[0] + i * SPAN);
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
static inline uint16_t *append_words(uint16_t *list, __m256i low, __m256i high, uint32_t mask) {
    /* Unpacking works within halves, so one vector has the first and the third eight. */
    const __m256i even =
        pack_words(_mm256_unpacklo_epi8(low, high), mask & 0xff, mask >> 16 & 0xff);
    const __m256i odd = pack_words(_mm256_unpackhi_epi8(low, high), mask >> 8 & 0xff, mask >> 24);
    _mm_storeu_si128((void *)list, _mm256_castsi256_si128(even));
    _mm_storeu_si128((void *)(list + bit_count(mask << 24)), _mm256_castsi256_si128(odd));
    _mm_storeu_si128((void *)(list + bit_count(mask << 16)), _mm256_extracti128_si256(even, 1));
    _mm_storeu_si128((void *)(list + bit_count(mask << 8)), _mm256_extracti128_si256(odd, 1));
    return list + bit_count(mask);
}

/* Stores the span's candidates, and gives the low and the high bytes of its contexts. */
__attribute__((always_inline)) static inline void describe(const sample_row *row, unsigned phase,
                                                           size_t x, busy_span *span, __m256i *low,
                                                           __m256i *high) {
    const __m256i first = load(row->neighbours[0] + x);
    __m256i values[NEIGHBOUR_COUNT];
    __m256i is_first[NEIGHBOUR_COUNT];
    __m256i second = _mm256_subs_epu8(bytes_of(1), first);
    for (unsigned i = NEIGHBOUR_COUNT - 1; i > 0; i--) {
        values[i] = load(row->neighbours[i] + x);
        is_first[i] = equal(values[i], first);
        second = _mm256_blendv_epi8(values[i], second, is_first[i]);
    }
    static const int weights[NEAR_COUNT] = {0, 1, 3, 9, 27, 81};
    __m256i third = first;
    __m256i differing = _mm256_andnot_si256(is_first[1], bytes_of(weights[1]));
    __m256i others = _mm256_setzero_si256();
    for (unsigned i = NEAR_COUNT - 1; i > 1; i--) {
        const __m256i is_known = _mm256_or_si256(is_first[i], equal(values[i], second));
        third = _mm256_blendv_epi8(values[i], third, is_known);
        differing =
            _mm256_add_epi8(differing, _mm256_andnot_si256(is_first[i], bytes_of(weights[i])));
        others = _mm256_add_epi8(others, _mm256_andnot_si256(is_known, bytes_of(weights[i])));
    }
    /* Every differing neighbour counts once; then the second's, or else the others, count again. */
    const __m256i second_is_commoner = equal(_mm256_max_epu8(first, second), first);
    const __m256i pattern =
        _mm256_add_epi8(differing, _mm256_blendv_epi8(others, _mm256_sub_epi8(differing, others),
                                                      second_is_commoner));
    const __m256i last = is_first[NEAR_COUNT + 1];
    *low = pattern;
    *high = _mm256_add_epi8(_mm256_add_epi8(last, last),
                            _mm256_add_epi8(is_first[NEAR_COUNT], bytes_of(4 * (int)phase + 3)));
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
        __m256i low;
        __m256i high;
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
static inline uint8_t *append_bytes(uint8_t *list, __m256i bytes, uint32_t mask) {
    const __m256i zero = _mm256_setzero_si256();
    const __m256i packed = _mm256_packus_epi16(
        pack_words(_mm256_unpacklo_epi8(bytes, zero), mask & 0xff, mask >> 16 & 0xff),
        pack_words(_mm256_unpackhi_epi8(bytes, zero), mask >> 8 & 0xff, mask >> 24));
    store_pair(list, list + bit_count(mask << 24), _mm256_castsi256_si128(packed));
    store_pair(list + bit_count(mask << 16), list + bit_count(mask << 8),
               _mm256_extracti128_si256(packed, 1));
    return list + bit_count(mask);
}

static inline void list_hints(sample_batch *given, size_t escaping_span_count) {
    const sample_batch batch = *given;
    uint8_t *hints = batch.hints;
    for (size_t i = 0; i < escaping_span_count; i++) {
        const busy_span *span = &batch.spans[batch.escaping_spans[i]];
        const __m256i rarer = _mm256_max_epu8(load(span->candidates[0]), load(span->candidates[1]));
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
        const __m256i samples = load(span->samples);
        __m256i found = _mm256_setzero_si256();
        __m256i choice = bytes_of(ESCAPE);
        for (unsigned candidate = 0; candidate < CANDIDATE_COUNT; candidate++) {
            found = _mm256_or_si256(found, equal(samples, load(span->candidates[candidate])));
            choice = _mm256_add_epi8(choice, found);
        }
        const uint32_t escapes = span->escapes = ~byte_mask(found) & span->mask;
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
static inline __m256i bytes_of_mask(uint32_t mask) {
    const __m256i owners =
        _mm256_setr_epi64x(0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303);
    const __m256i bits = _mm256_set1_epi64x((long long)UINT64_C(0x8040201008040201));
    const __m256i copies = _mm256_shuffle_epi8(_mm256_set1_epi32((int)mask), owners);
    return equal(_mm256_and_si256(copies, bits), bits);
}

/* Deals the list's bytes out to the places whose bits are set. Other places get 0. */
static inline __m256i spread_bytes(const uint8_t *list, uint32_t mask) {
    const __m256i is_set = bytes_of_mask(mask);
    const __m256i minus_counts =
        running_sums_of_words(_mm256_add_epi8(is_set, _mm256_slli_si256(is_set, 1)));
    /* The complement of minus a count is that count less one. */
    const __m256i places = _mm256_xor_si256(_mm256_and_si256(minus_counts, is_set), bytes_of(-1));
    return _mm256_shuffle_epi8(load_halves(list, list + bit_count(mask & 0xffff)), places);
}

static void apply_choices(sample_batch *given) {
    const sample_batch batch = *given;
    const uint8_t *choices = batch.choices;
    size_t escaping_span_count = 0;
    for (size_t i = 0; i < batch.span_count; i++) {
        busy_span *span = &batch.spans[i];
        const __m256i choice = spread_bytes(choices, span->mask);
        choices += bit_count(span->mask);
        __m256i samples = load(span->candidates[0]);
        for (int candidate = 1; candidate < CANDIDATE_COUNT; candidate++)
            samples = _mm256_blendv_epi8(samples, load(span->candidates[candidate]),
                                         equal(choice, bytes_of(candidate)));
        const uint32_t escapes = span->escapes = byte_mask(equal(choice, bytes_of(ESCAPE)));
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
        store(span->samples, _mm256_blendv_epi8(load(span->samples), spread_bytes(indices, escapes),
                                                bytes_of_mask(escapes)));
        indices += bit_count(escapes);
    }
}

static void split_row(const uint8_t *row, size_t pair_count, uint8_t *even, uint8_t *odd) {
    const __m256i apart = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15));
    for (size_t x = 0; x < pair_count; x += SPAN) {
        const uint8_t *pairs = row + 2 * x;
        const __m256i a = _mm256_shuffle_epi8(load_halves(pairs, pairs + 32), apart);
        const __m256i b = _mm256_shuffle_epi8(load_halves(pairs + 16, pairs + 48), apart);
        store(even + x, _mm256_unpacklo_epi64(a, b));
        store(odd + x, _mm256_unpackhi_epi64(a, b));
    }
}

static inline void store_merged(uint8_t *row, __m256i even, __m256i odd) {
    even = _mm256_permute4x64_epi64(even, _MM_SHUFFLE(3, 1, 2, 0));
    odd = _mm256_permute4x64_epi64(odd, _MM_SHUFFLE(3, 1, 2, 0));
    store(row, _mm256_unpacklo_epi8(even, odd));
    store(row + SPAN, _mm256_unpackhi_epi8(even, odd));
}

static void merge_row(const uint8_t *even, const uint8_t *odd, size_t pair_count, uint8_t *row) {
    for (size_t x = 0; x < pair_count; x += SPAN)
        store_merged(row + 2 * x, load(even + x), load(odd + x));
}

static inline __m256i map_group(const byte_map *map, unsigned group, __m256i bytes) {
    /* Bytes of other groups get their top bit set, for which the shuffle gives 0. */
    const __m256i places =
        _mm256_adds_epu8(_mm256_xor_si256(bytes, bytes_of((int)group * 16)), bytes_of(0x70));
    const __m128i values = _mm_loadu_si128((const void *)(map->values + group * 16));
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(values), places);
}

/* Maps `span_count` spans, 1 or 4, so that each group's table is loaded once for them all. */
static inline void map_spans(const byte_map *map, const uint8_t *row, size_t span_count,
                             uint8_t *mapped) {
    __m256i any = load(row);
    for (size_t i = 1; i < span_count; i++)
        any = _mm256_or_si256(any, load(row + i * SPAN));
    /* The commonest colours come first, so most stretches need only the first groups. */
    const uint32_t needed = _mm256_testz_si256(any, bytes_of(0xf0))   ? 0x1
                            : _mm256_testz_si256(any, bytes_of(0xc0)) ? 0xf
                                                                      : 0xffff;
    __m256i sums[4] = {0};
    for (uint32_t groups = map->groups & needed; groups; groups &= groups - 1)
        for (size_t i = 0; i < span_count; i++)
            sums[i] =
                _mm256_or_si256(sums[i], map_group(map, _tzcnt_u32(groups), load(row + i * SPAN)));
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
        const uint32_t mask = ~byte_mask(equal(load(row + x), bytes_of(row[x])));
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
    const __m256i values = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)map->values));
    size_t x = 0;
    for (; 2 * (x + SPAN) <= count; x += SPAN)
        store_merged(row + 2 * x, _mm256_shuffle_epi8(values, load(even + x)),
                     _mm256_shuffle_epi8(values, load(odd + x)));
    if (2 * x < count)
        hic_palette_sample_kernels.paint_pairs(map, even + x, odd + x, count - 2 * x, row + 2 * x);
}

const sample_kernels hic_palette_sample_kernels_avx2 = {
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
