/* Each kernel leaves what does not fill a vector to its portable twin. */

#include "base/vectors_avx2.h"
#include "methods/object_wavelet/kernels.h"

enum { LANES = 8 };

static const hic_wavelet_kernels *const twin = &hic_wavelet_kernels_portable;

static void split(__m256i first, __m256i second, int32_t *low, int32_t *high) {
    const __m256i difference = _mm256_sub_epi32(first, second);
    store(low, _mm256_add_epi32(second, _mm256_srai_epi32(difference, 1)));
    store(high, difference);
}

static __m256i second_of(__m256i low, __m256i high) {
    return _mm256_sub_epi32(low, _mm256_srai_epi32(high, 1));
}

static __m256i prediction(const int32_t *before, const int32_t *after) {
    const __m256i slope = _mm256_sub_epi32(load(before), load(after));
    return _mm256_srai_epi32(_mm256_add_epi32(slope, _mm256_set1_epi32(2)), 2);
}

static void split_rows(int32_t *first, int32_t *second, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        split(load(first + i), load(second + i), first + i, second + i);
    twin->split_rows(first + i, second + i, count - i);
}

static void merge_rows(int32_t *first, int32_t *second, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const __m256i high = load(second + i);
        const __m256i seconds = second_of(load(first + i), high);
        store(first + i, _mm256_add_epi32(seconds, high));
        store(second + i, seconds);
    }
    twin->merge_rows(first + i, second + i, count - i);
}

static void split_pairs(const int32_t *pairs, int32_t *low, int32_t *high, size_t count) {
    const __m256i firsts_first = _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7);
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const __m256i left = _mm256_permutevar8x32_epi32(load(pairs + 2 * i), firsts_first);
        const __m256i right =
            _mm256_permutevar8x32_epi32(load(pairs + 2 * i + LANES), firsts_first);
        split(_mm256_permute2x128_si256(left, right, 0x20),
              _mm256_permute2x128_si256(left, right, 0x31), low + i, high + i);
    }
    twin->split_pairs(pairs + 2 * i, low + i, high + i, count - i);
}

static void merge_pairs(const int32_t *low, const int32_t *high, int32_t *pairs, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const __m256i seconds = second_of(load(low + i), load(high + i));
        const __m256i firsts = _mm256_add_epi32(seconds, load(high + i));
        const __m256i lower = _mm256_unpacklo_epi32(firsts, seconds);
        const __m256i upper = _mm256_unpackhi_epi32(firsts, seconds);
        store(pairs + 2 * i, _mm256_permute2x128_si256(lower, upper, 0x20));
        store(pairs + 2 * i + LANES, _mm256_permute2x128_si256(lower, upper, 0x31));
    }
    twin->merge_pairs(low + i, high + i, pairs + 2 * i, count - i);
}

static void predict(int32_t *high, const int32_t *before, const int32_t *after, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(high + i, _mm256_sub_epi32(load(high + i), prediction(before + i, after + i)));
    twin->predict(high + i, before + i, after + i, count - i);
}

static void restore(int32_t *high, const int32_t *before, const int32_t *after, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(high + i, _mm256_add_epi32(load(high + i), prediction(before + i, after + i)));
    twin->restore(high + i, before + i, after + i, count - i);
}

const hic_wavelet_kernels hic_wavelet_kernels_avx2 = {split_rows,  merge_rows, split_pairs,
                                                      merge_pairs, predict,    restore};
