#include "methods/hgi/kernels/kernels.h"

#include <string.h>

#include "base/vectors_avx2.h"
#include "methods/hgi/kernels/blocks_avx2.h"
#include "methods/hgi/kernels/rans_avx2.h"

static inline __m256i load_pair(const int16_t *pair) {
    int32_t both = 0;
    memcpy(&both, pair, sizeof both);
    return _mm256_set1_epi32(both);
}

static inline __m256i clamp32(__m256i value, int32_t low, int32_t high) {
    return _mm256_min_epi32(_mm256_max_epi32(value, _mm256_set1_epi32(low)),
                            _mm256_set1_epi32(high));
}

static inline __m256i clamp16(__m256i value, int16_t low, int16_t high) {
    return _mm256_min_epi16(_mm256_max_epi16(value, _mm256_set1_epi16(low)),
                            _mm256_set1_epi16(high));
}

/* Interleaves the low halves of two vectors of 32-bit numbers. */
static inline __m256i zip(__m256i even, __m256i odd) {
    return _mm256_blend_epi16(even, _mm256_slli_epi32(odd, 16), 0xaa);
}

static inline __m256i zip_high(__m256i even, __m256i odd) {
    return _mm256_blend_epi16(_mm256_srli_epi32(even, 16), odd, 0xaa);
}

/*
 * A multiply-add of neighbours gives the sums of every second sample with no
 * shuffle. So sums[0] and sums[2] are of even samples, sums[1] and sums[3] of odd ones.
 */
static inline void sum_chunk(const hgi_filter *filter, size_t start, __m256i sums[4]) {
    for (int i = 0; i < 4; i++)
        sums[i] = _mm256_setzero_si256();
    for (size_t pair = 0; pair < filter->pair_count; pair++) {
        const __m256i weights = load_pair(filter->weights + 2 * pair);
        const int16_t *row = filter->rows[pair] + start;
        for (int i = 0; i < 4; i++)
            sums[i] = _mm256_add_epi32(sums[i],
                                       _mm256_madd_epi16(load(row + i / 2 * 16 + i % 2), weights));
    }
}

static void predict(const hgi_filter *filter, const hgi_row *shared_row) {
    const hgi_row row = *shared_row;
    for (size_t start = 0; start < row.width; start += HGI_CHUNK) {
        __m256i sums[4];
        sum_chunk(filter, start, sums);
        for (int i = 0; i < 4; i++)
            sums[i] = _mm256_add_epi32(clamp32(_mm256_srai_epi32(sums[i], HGI_WEIGHT_BITS - 3),
                                               8 * INT16_MIN, 8 * row.highest),
                                       _mm256_set1_epi32(4));
        for (size_t i = 0; i < 4; i += 2) {
            const __m256i eighths =
                _mm256_and_si256(zip(sums[i], sums[i + 1]), _mm256_set1_epi16(7));
            store(row.fractions + start + 8 * i, _mm256_sub_epi16(eighths, _mm256_set1_epi16(4)));
            store(row.predictions + start + 8 * i,
                  _mm256_blend_epi16(_mm256_srli_epi32(sums[i], 3),
                                     _mm256_slli_epi32(sums[i + 1], 13), 0xaa));
        }
    }
}

/* The top half of each lane is then hgi_log2, or not above 0 where the sum is not. */
static inline __m256i logarithms(__m256i sums) {
    return _mm256_castps_si256(
        _mm256_cvtepi32_ps(_mm256_min_epi32(sums, _mm256_set1_epi32(HGI_MAX_SCALE))));
}

static void find_contexts(const hgi_scale_filter *filter, const hgi_row *shared_row) {
    const hgi_row row = *shared_row;
    const int16_t *const ends[2] = {filter->gradient_ends[0], filter->gradient_ends[1]};
    const __m256i weights =
        load_pair(filter->magnitudes.weights + 2 * (size_t)filter->magnitudes.pair_count);
    const __m256i first_step = _mm256_set1_epi16(filter->first_step);
    const __m256i first_floor = _mm256_set1_epi16(filter->first_floor);
    const __m256i second_floor = _mm256_set1_epi16(filter->second_floor);
    for (size_t start = 0; start < row.width; start += HGI_CHUNK) {
        __m256i sums[4];
        sum_chunk(&filter->magnitudes, start, sums);
        for (size_t i = 0; i < 4; i += 2) {
            const size_t x = start + 8 * i;
            const __m256i steps = load(row.steps + x);
            const __m256i gradients =
                _mm256_subs_epi16(_mm256_max_epi16(load(ends[0] + x), load(ends[1] + x)),
                                  _mm256_min_epi16(load(ends[0] + x), load(ends[1] + x)));
            const __m256i even =
                _mm256_add_epi32(sums[i], _mm256_madd_epi16(zip(gradients, steps), weights));
            const __m256i odd = _mm256_add_epi32(
                sums[i + 1], _mm256_madd_epi16(zip_high(gradients, steps), weights));
            const __m256i floors = _mm256_blendv_epi8(second_floor, first_floor,
                                                      _mm256_cmpeq_epi16(steps, first_step));
            const __m256i heights =
                _mm256_subs_epi16(zip_high(logarithms(even), logarithms(odd)), floors);
            store(row.contexts + x,
                  _mm256_sign_epi16(clamp16(_mm256_srai_epi16(heights, 5), 1, HGI_LAST_CONTEXT),
                                    steps));
        }
    }
}

static inline __m256i follow_fractions(__m256i symbols, __m256i fractions) {
    return _mm256_sign_epi16(symbols, _mm256_or_si256(fractions, _mm256_set1_epi16(1)));
}

/* Exact, since both numbers are far smaller than a float's 24 bits. */
static inline __m256i count_steps(__m256i distances, __m256i steps, __m256i rounding_share) {
    const __m256i rounding = _mm256_srai_epi32(
        _mm256_sub_epi32(_mm256_madd_epi16(steps, rounding_share), _mm256_set1_epi32(1)), 8);
    return _mm256_cvttps_epi32(_mm256_div_ps(
        _mm256_cvtepi32_ps(_mm256_add_epi32(distances, rounding)), _mm256_cvtepi32_ps(steps)));
}

static void quantise(const hgi_row *shared_row, unsigned threshold) {
    const hgi_row row = *shared_row;
    const __m256i rounding_share = _mm256_set1_epi32(256 - (int)threshold);
    const __m256i low_half = _mm256_set1_epi32(0xffff);
    for (size_t x = 0; x < row.width; x += 16) {
        const __m256i values = load(row.values + x);
        const __m256i predictions = load(row.predictions + x);
        const __m256i steps = load(row.steps + x);
        const __m256i divisors = _mm256_max_epi16(steps, _mm256_set1_epi16(1));
        const __m256i distances = _mm256_sub_epi16(_mm256_max_epi16(values, predictions),
                                                   _mm256_min_epi16(values, predictions));
        /* Steps of 0 and 1, as all are in a lossless tile, need no division. */
        const __m256i magnitudes =
            _mm256_testz_si256(steps, _mm256_set1_epi16(~1))
                ? distances
                : zip(count_steps(_mm256_and_si256(distances, low_half),
                                  _mm256_and_si256(divisors, low_half), rounding_share),
                      count_steps(_mm256_srli_epi32(distances, 16), _mm256_srli_epi32(divisors, 16),
                                  rounding_share));
        const __m256i symbols = _mm256_sign_epi16(_mm256_sign_epi16(magnitudes, steps),
                                                  _mm256_subs_epi16(values, predictions));
        store(row.symbols + x, follow_fractions(symbols, load(row.fractions + x)));
    }
}

static void reconstruct(const hgi_row *shared_row) {
    const hgi_row row = *shared_row;
    const __m256i one = _mm256_set1_epi16(1);
    for (size_t x = 0; x < row.width; x += 16) {
        const __m256i predictions = load(row.predictions + x);
        const __m256i fractions = load(row.fractions + x);
        const __m256i steps = load(row.steps + x);
        const __m256i symbols = follow_fractions(load(row.symbols + x), fractions);
        const __m256i is_exact = _mm256_cmpeq_epi16(steps, one);
        const __m256i saturated =
            _mm256_packs_epi32(_mm256_madd_epi16(_mm256_unpacklo_epi16(symbols, predictions),
                                                 _mm256_unpacklo_epi16(steps, one)),
                               _mm256_madd_epi16(_mm256_unpackhi_epi16(symbols, predictions),
                                                 _mm256_unpackhi_epi16(steps, one)));
        const __m256i values = _mm256_min_epi16(
            _mm256_blendv_epi8(saturated, _mm256_add_epi16(predictions, symbols), is_exact),
            _mm256_set1_epi16(row.highest));
        const __m256i residuals = clamp16(_mm256_subs_epi16(values, predictions),
                                          -HGI_RESIDUAL_LIMIT, HGI_RESIDUAL_LIMIT);
        store(row.values + x, values);
        store(row.magnitudes + x,
              _mm256_abs_epi16(_mm256_sub_epi16(_mm256_slli_epi16(residuals, 3),
                                                _mm256_and_si256(fractions, is_exact))));
    }
}

static void interleave(const int16_t *even, const int16_t *odd, size_t count, int16_t *both) {
    for (size_t x = 0; x < count; x += 16) {
        const __m256i low = _mm256_unpacklo_epi16(load(even + x), load(odd + x));
        const __m256i high = _mm256_unpackhi_epi16(load(even + x), load(odd + x));
        store(both + 2 * x, _mm256_permute2x128_si256(low, high, 0x20));
        store(both + 2 * x + 16, _mm256_permute2x128_si256(low, high, 0x31));
    }
}

static void take_even(const int16_t *both, size_t count, int16_t *even) {
    const __m256i low_half = _mm256_set1_epi32(0xffff);
    for (size_t x = 0; x < count; x += 16) {
        const __m256i packed =
            _mm256_packus_epi32(_mm256_and_si256(load(both + 2 * x), low_half),
                                _mm256_and_si256(load(both + 2 * x + 16), low_half));
        store(even + x, _mm256_permute4x64_epi64(packed, 0xd8));
    }
}

static void clear_invalid(const uint8_t *valid, size_t count, int16_t *steps) {
    for (size_t x = 0; x < count; x += 16)
        store(steps + x,
              _mm256_sign_epi16(load(steps + x),
                                _mm256_and_si256(load(valid + 2 * x), _mm256_set1_epi16(0xff))));
}

static void weigh_differences(const int16_t *a, const int16_t *b, const float *weights,
                              float *terms) {
    for (int x = 0; x < HGI_CHUNK; x += 8) {
        const __m256i differences = _mm256_sub_epi32(load_widened(a + x), load_widened(b + x));
        _mm256_storeu_ps(terms + x, _mm256_mul_ps(_mm256_cvtepi32_ps(differences),
                                                  _mm256_loadu_ps(weights + x)));
    }
}

/* Adds the sums of the lanes of up to four vectors. */
static inline void add_lanes(const __m256 lanes[4], size_t count, double *sums) {
    const __m256 halves =
        _mm256_hadd_ps(_mm256_hadd_ps(lanes[0], lanes[1]), _mm256_hadd_ps(lanes[2], lanes[3]));
    float totals[4];
    _mm_storeu_ps(totals,
                  _mm_add_ps(_mm256_castps256_ps128(halves), _mm256_extractf128_ps(halves, 1)));
    for (size_t i = 0; i < HIC_MIN(count, 4); i++)
        sums[i] += totals[i];
}

/* The compiler would repeat a plain load inside each multiply that uses it. */
static inline __m256 load_once(const float *from) {
    return _mm256_castsi256_ps(_mm256_lddqu_si256((const void *)from));
}

static void add_products(const float *terms, size_t row_count, size_t length, double *sums) {
    for (size_t i = 0; i < row_count; i += 2)
        for (size_t j = 0; j <= i; j += 4) {
            __m256 lanes[2][4] = {0};
            for (size_t x = 0; x < length; x += 8)
                for (size_t down = 0; down < 2; down++)
                    for (size_t across = 0; across < 4; across++)
                        lanes[down][across] = _mm256_add_ps(
                            lanes[down][across],
                            _mm256_mul_ps(load_once(terms + (i + down) * length + x),
                                          load_once(terms + (j + across) * length + x)));
            add_lanes(lanes[0], i + 1 - j, sums + i * row_count + j);
            add_lanes(lanes[1], i + 2 - j, sums + (i + 1) * row_count + j);
        }
}

const hgi_kernels hic_hgi_avx2_kernels = {.predict = predict,
                                          .find_contexts = find_contexts,
                                          .quantise = quantise,
                                          .reconstruct = reconstruct,
                                          .encode = hic_hgi_avx2_encode,
                                          .decode = hic_hgi_avx2_decode,
                                          .interleave = interleave,
                                          .take_even = take_even,
                                          .clear_invalid = clear_invalid,
                                          .find_patterns = hic_hgi_avx2_find_patterns,
                                          .reduce_blocks = hic_hgi_avx2_reduce_blocks,
                                          .expand_blocks = hic_hgi_avx2_expand_blocks,
                                          .weigh_differences = weigh_differences,
                                          .add_products = add_products};
