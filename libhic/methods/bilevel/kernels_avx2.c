/* The kernels of kernels.c. A vector holds a span of a row, or all the units of a network. */
#include <string.h>

#include "methods/bilevel/kernels.h"
#include "methods/palette/kernels/vectors_avx2.h"

static inline __m256i alternating(unsigned even, unsigned odd) {
    return _mm256_set1_epi16((short)(even | odd << 8));
}

static inline __m256i load_spread(const uint8_t *bytes) {
    return _mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)bytes));
}

static void advance_row(const row_state *given, const uint8_t *near, const uint8_t *far) {
    const row_state row = *given;
    const __m256i ones = alternating(1, 1);
    const __m256i kept = alternating((near ? 1 << NEAR_BIT : COLUMN_VALUES) - 2, COLUMN_VALUES - 2);
    const __m256i known = alternating(row.rule.step == 2, 0);
    const __m256i guessed = ones ^ known;
    for (size_t x = 0; x < row.width; x += SPAN) {
        __m256i columns =
            (_mm256_slli_epi16(load(row.columns + x), 1) & kept) | (load(row.samples + x) & ones);
        if (near)
            columns |= _mm256_slli_epi16(load_spread(near + x / 2), NEAR_BIT) |
                       _mm256_slli_epi16(load_spread(far + x / 2), FAR_BIT);
        store(row.columns + x, columns);
        store(row.samples + x,
              (columns & guessed) | (_mm256_srli_epi16(columns, NEAR_BIT) & known));
    }
}

/* A loop over the marks would end where no processor can foresee. */
static inline uint16_t *append_places(uint16_t *end, size_t x, uint32_t marks) {
    for (unsigned half = 0; half < SPAN; half += SPAN / 2) {
        const uint8_t low = (uint8_t)(marks >> half);
        const uint8_t high = (uint8_t)(marks >> half >> 8);
        const __m256i places = pack_words(
            _mm256_add_epi16(word_places(), _mm256_set1_epi16((short)(x + half))), low, high);
        _mm_storeu_si128((void *)end, _mm256_castsi256_si128(places));
        end += bit_count(low);
        _mm_storeu_si128((void *)end, _mm256_extracti128_si256(places, 1));
        end += bit_count(high);
    }
    return end;
}

__attribute__((always_inline)) static inline uint32_t mark_span(const row_state *row, size_t x,
                                                                bool marks_exceptions) {
    const row_rule rule = row->rule;
    const uint8_t *columns = row->columns + x;
    const __m256i ones = alternating(1, 1);
    const __m256i guesses = _mm256_cmpeq_epi8(load(columns) & ones, ones);
    __m256i same_parity = load(columns) ^ guesses;
    if (rule.reach == 2)
        same_parity |= (load(columns - 2) ^ guesses) | (load(columns + 2) ^ guesses);
    const __m256i other_parity = (load(columns - 1) ^ guesses) | (load(columns + 1) ^ guesses);
    const __m256i others = (same_parity & alternating(rule.masks[0], rule.masks[1])) |
                           (other_parity & alternating(rule.masks[1], rule.masks[0]));
    const __m256i is_flat = _mm256_cmpeq_epi8(others, _mm256_setzero_si256());
    const __m256i differs = load(row->samples + x) ^ guesses;
    const __m256i before = load(row->samples + x - rule.step);
    const __m256i is_marked = marks_exceptions
                                  ? differs & is_flat & ~(before ^ guesses)
                                  : ~differs & (~is_flat | (before ^ load(columns - rule.step)));
    return byte_mask(_mm256_slli_epi16(is_marked, 7));
}

/* Marks go to fixed places first: a store to an unknown one can hold up the next span's loads. */
__attribute__((always_inline)) static inline size_t
list_places(const row_state *given, uint16_t *places, bool lists_exceptions) {
    enum { BLOCK_SPANS = 64 };
    const row_state row = *given;
    const uint32_t is_new = row.rule.step == 1 ? UINT32_MAX : 0xaaaaaaaa;
    uint16_t *end = places;
    for (size_t left = 0; left < row.width; left += (size_t)BLOCK_SPANS * SPAN) {
        const uint32_t width = HIC_MIN(row.width - (uint32_t)left, BLOCK_SPANS * SPAN);
        const size_t last = (width - 1) / SPAN;
        uint32_t marks[BLOCK_SPANS];
        uint64_t marked_spans = 0;
        for (size_t i = 0; i <= last; i++) {
            marks[i] = mark_span(&row, left + i * SPAN, lists_exceptions) & is_new;
            marked_spans |= (uint64_t)(marks[i] != 0) << i;
        }
        marks[last] = _bzhi_u32(marks[last], width - (uint32_t)last * SPAN);
        for (; marked_spans; marked_spans &= marked_spans - 1) {
            const size_t i = _tzcnt_u64(marked_spans);
            end = append_places(end, left + i * SPAN, marks[i]);
        }
    }
    return (size_t)(end - places);
}

static size_t list_busy(const row_state *row, uint16_t *places) {
    return list_places(row, places, false);
}

static size_t list_exceptions(const row_state *row, uint16_t *places) {
    return list_places(row, places, true);
}

/* Each four words of the result are a part of the four outputs. */
static inline __m256i run_network(const network *net, const uint8_t *window) {
    const __m256i turn = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(2, 3, 4, 5, 6, 7, 0, 1, 10, 11, 12, 13, 14, 15, 8, 9));
    /* Columns have two bits to spare, and an address can multiply by eight. */
    uint64_t offsets = 0;
    memcpy(&offsets, window, WINDOW_WIDTH);
    offsets *= UNIT_COUNT / 8;
    __m256i units = _mm256_setzero_si256();
    for (unsigned column = 0; column < WINDOW_WIDTH; column++, offsets >>= 8)
        units =
            _mm256_add_epi8(units, load((const uint8_t *)net->sums[column] + 8 * (offsets & 0xff)));
    units = _mm256_subs_epu8(units, load(net->thresholds));
    __m256i parts = load(net->output_starts);
    for (unsigned row = 0; row < OUTPUT_COUNT; row++) {
        parts =
            _mm256_add_epi16(parts, _mm256_maddubs_epi16(units, load(net->turned_weights[row])));
        units = _mm256_shuffle_epi8(units, turn);
    }
    return parts;
}

static inline __m256i add_halves(__m256i a, __m256i b) {
    return _mm256_add_epi16(_mm256_blend_epi32(a, b, 0xf0), _mm256_permute2x128_si256(a, b, 0x21));
}

static void predict(const network *const networks[2], const uint8_t *columns,
                    const uint16_t *places, size_t count, logits *predicted) {
    /* A line that is followed asks for one sample at a time, and waits for it. */
    if (count == 1) {
        const __m256i parts = run_network(networks[*places % 2], columns + *places - WINDOW_LEFT);
        const __m256i halves = add_halves(parts, parts);
        store(predicted, _mm256_add_epi16(halves, _mm256_unpackhi_epi64(halves, halves)));
        return;
    }
    for (size_t first = 0; first < count; first += GROUP_SIZE) {
        __m256i parts[GROUP_SIZE];
#pragma GCC unroll 4
        for (size_t i = 0; i < GROUP_SIZE; i++) {
            const size_t x = places[first + i];
            parts[i] = run_network(networks[x % 2], columns + x - WINDOW_LEFT);
        }
        const __m256i even = add_halves(parts[0], parts[2]);
        const __m256i odd = add_halves(parts[1], parts[3]);
        store(predicted + first,
              _mm256_add_epi16(_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd)));
    }
}

const bilevel_kernels hic_bilevel_kernels_avx2 = {
    .advance_row = advance_row,
    .list_busy = list_busy,
    .list_exceptions = list_exceptions,
    .predict = predict,
};
