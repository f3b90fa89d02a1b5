#include "base/vectors_avx2.h"
#include "methods/mixing/kernels.h"

static inline __m256i all(uint32_t value) { return _mm256_set1_epi32((int)value); }

static inline uint32_t equal_lanes(__m256i a, __m256i b) {
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(a, b)));
}

static inline __m128i fold_halves(__m256i lanes) {
    return _mm_add_epi32(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
}

static inline uint32_t sum_of(__m128i lanes) {
    lanes = _mm_add_epi32(lanes, _mm_shuffle_epi32(lanes, 0x4e));
    return (uint32_t)_mm_cvtsi128_si32(_mm_add_epi32(lanes, _mm_shuffle_epi32(lanes, 0xb1)));
}

static uint32_t run_length(const uint32_t *a, const uint32_t *b, uint32_t colour, uint32_t limit) {
    for (uint32_t length = 0; length < limit; length += 8) {
        const uint32_t equal =
            equal_lanes(load(a + length), all(colour)) & equal_lanes(load(b + length), all(colour));
        if (equal != 255)
            return HIC_MIN(length + _tzcnt_u32(~equal), limit);
    }
    return limit;
}

static void gather(const pixel_lines *lines, uint32_t x, neighbourhood *around) {
    __m256i hashes[2] = {all(0), all(0)};
#pragma GCC unroll 4
    for (size_t line = 0; line <= LINES_ABOVE; line++) {
        const __m256i colours = load(lines->rows[line] + x - (line ? 3 : GROUP));
        const __m256i folded = _mm256_xor_si256(colours, _mm256_srli_epi32(colours, 15));
        store(around->colours + line * GROUP, colours);
        for (size_t i = 0; i < 2; i++)
            hashes[i] = _mm256_add_epi32(
                hashes[i],
                _mm256_mullo_epi32(folded, load(hic_mixing_hash_factors[i] + line * GROUP)));
    }
    store(around->colours + GRID_GROUP,
          _mm256_loadu2_m128i((const void *)(lines->grid[1] + x / 4 - 1),
                              (const void *)(lines->grid[0] + x / 4 - 1)));
    around->near_hash = sum_of(fold_halves(hashes[0]));
    around->far_hash = sum_of(fold_halves(hashes[1]));
}

static uint64_t match(const neighbourhood *around, uint32_t colour) {
    uint64_t mask = 0;
#pragma GCC unroll 5
    for (size_t i = 0; i < NEIGHBOUR_COUNT; i += GROUP)
        mask |= (uint64_t)equal_lanes(load(around->colours + i), all(colour)) << i;
    return mask;
}

/* A 16-bit integer converts exactly, and a float's bits are then its rough logarithm. */
static inline __m256i rough_log2(__m256i values) {
    return _mm256_srli_epi32(_mm256_castps_si256(_mm256_cvtepi32_ps(values)), 14);
}

static inline __m256i by_count(const uint8_t table[16], __m256i counters) {
    const __m256i indices = _mm256_or_si256(_mm256_and_si256(counters, all(15)), all(0x80808000));
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table)),
                               indices);
}

/* Single loads: the words were stored singly, or lie apart, and a gather is slower. */
#define LANES(word)                                                                                \
    _mm256_setr_epi32((int)word(0), (int)word(1), (int)word(2), (int)word(3), (int)word(4),        \
                      (int)word(5), (int)word(6), (int)word(7))

/* Returns the counters' log odds. */
static inline __m128i look_up_counters(const network *net, const decision *asked,
                                       activation *active) {
#define CONTEXT(i) ((const volatile uint32_t *)asked->contexts)[i]
#define OFFSET(i) ((i)*ROWS_PER_COUNTER)
    const __m256i first_rows = _mm256_add_epi32(all(asked->first_row), LANES(OFFSET));
    __m256i hashes = _mm256_xor_si256(LANES(CONTEXT), _mm256_slli_epi32(first_rows, 20));
    hashes = _mm256_mullo_epi32(hashes, all(HASH_FACTOR));
    hashes = _mm256_xor_si256(hashes, _mm256_srli_epi32(hashes, 15));
    hashes = _mm256_mullo_epi32(hashes, all(COUNTER_FACTOR));
    const __m256i variants =
        _mm256_blend_epi32(all(asked->variant), all(0), (1 << FIRST_WITH_VARIANT) - 1);
    store(active->places, _mm256_xor_si256(_mm256_srlv_epi32(hashes, all(32 - net->counter_bits)),
                                           _mm256_and_si256(variants, all(15))));
#define FOUND(i) net->counters[((volatile uint32_t *)active->places)[i]]
    const __m256i found = LANES(FOUND);
    const __m256i checks =
        _mm256_and_si256(_mm256_slli_epi32(_mm256_xor_si256(hashes, variants), 4), all(0xfff0));
    const __m256i is_same = _mm256_cmpeq_epi32(_mm256_and_si256(found, all(0xfff0)), checks);
    const __m256i counters = _mm256_blendv_epi8(checks, found, is_same);
    store(active->counters, counters);

    const __m256i biases = _mm256_srai_epi32(counters, 16);
    const __m256i odds = _mm256_sub_epi32(rough_log2(_mm256_add_epi32(all(32768), biases)),
                                          rough_log2(_mm256_sub_epi32(all(32768), biases)));
    const __m256i reaches = by_count(hic_mixing_row_reaches, counters);
    const __m256i steps = _mm256_min_epi32(
        _mm256_max_epi32(_mm256_srai_epi32(odds, 10), _mm256_sub_epi32(all(0), reaches)),
        _mm256_sub_epi32(reaches, all(1)));
    const __m256i middles =
        _mm256_add_epi32(first_rows, by_count(hic_mixing_middle_rows, counters));
    store(active->counter_rows, _mm256_add_epi32(middles, steps));
    return _mm_packs_epi32(_mm256_castsi256_si128(odds), _mm256_extracti128_si256(odds, 1));
}

static inline __m256i add_rows(const network *net, const uint32_t *rows, size_t row_count,
                               __m256i sums) {
#pragma GCC unroll 21
    for (size_t i = 0; i < row_count; i++)
        sums = _mm256_add_epi16(sums, load(net->rows[((const volatile uint32_t *)rows)[i]]));
    return sums;
}

static int32_t predict(const network *net, const decision *asked, activation *active) {
    const __m128i odds = look_up_counters(net, asked, active);
    __m256i sums = add_rows(net, asked->feature_rows, asked->feature_count, all(0));
    sums = add_rows(net, active->counter_rows, COUNTER_COUNT, sums);
    const __m256i hidden =
        _mm256_min_epi16(_mm256_max_epi16(sums, all(0)), _mm256_set1_epi16(MAX_HIDDEN));
    store(active->inputs, hidden);
    _mm_storeu_si128((void *)(active->inputs + HIDDEN_COUNT), odds);
    const int16_t *weights = net->outputs[asked->output];
    const __m128i direct =
        _mm_madd_epi16(odds, _mm_loadu_si128((const void *)(weights + HIDDEN_COUNT)));
    return (int32_t)sum_of(
        _mm_add_epi32(fold_halves(_mm256_madd_epi16(hidden, load(weights))), direct));
}

static void count(network *net, const activation *active, unsigned bit) {
    const __m256i counters = load(active->counters);
    const __m256i errors =
        _mm256_sub_epi32(all(bit * 65534 - 32767), _mm256_srai_epi32(counters, 16));
    const __m256i steps = _mm256_mullo_epi32(errors, by_count(hic_mixing_rates, counters));
    const __m256i is_young = _mm256_cmpgt_epi32(all(15), _mm256_and_si256(counters, all(15)));
    uint32_t updated[COUNTER_COUNT];
    store(updated, _mm256_add_epi32(_mm256_sub_epi32(counters, is_young),
                                    _mm256_slli_epi32(_mm256_srai_epi32(steps, 8), 16)));
    uint32_t *table = net->counters;
#pragma GCC unroll 8
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        table[active->places[i]] = updated[i];
}

static inline void change_rows(network *net, const uint32_t *rows, size_t row_count,
                               __m256i changes) {
#pragma GCC unroll 21
    for (size_t i = 0; i < row_count; i++) {
        int16_t *row = net->rows[rows[i]];
        store(row, _mm256_add_epi16(load(row), changes));
    }
}

static void learn(network *net, const decision *asked, const activation *active, int16_t row_step,
                  int16_t output_step) {
    int16_t *weights = net->outputs[asked->output];
    const __m256i hidden = load(active->inputs);
    const __m256i old = load(weights);
    const __m256i changes = _mm256_and_si256(_mm256_cmpgt_epi16(hidden, all(0)),
                                             _mm256_mulhrs_epi16(old, _mm256_set1_epi16(row_step)));
    store(weights,
          _mm256_adds_epi16(old, _mm256_mulhrs_epi16(hidden, _mm256_set1_epi16(output_step))));
    void *direct = weights + HIDDEN_COUNT;
    const __m128i odds = _mm_loadu_si128((const void *)(active->inputs + HIDDEN_COUNT));
    _mm_storeu_si128(direct, _mm_adds_epi16(_mm_loadu_si128(direct),
                                            _mm_mulhrs_epi16(odds, _mm_set1_epi16(output_step))));
    change_rows(net, active->counter_rows, COUNTER_COUNT, changes);
    change_rows(net, asked->feature_rows, asked->feature_count, changes);
}

const mixing_kernels hic_mixing_kernels_avx2 = {run_length, gather, match, predict, count, learn};
