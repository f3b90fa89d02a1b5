/* What the AVX2 kernels share. */
#ifndef HIC_METHODS_PALETTE_KERNELS_VECTORS_AVX2_H
#define HIC_METHODS_PALETTE_KERNELS_VECTORS_AVX2_H

#include "base/vectors_avx2.h"

/* For each mask of eight bits, the shuffle that moves the marked words to the front. */
extern const uint64_t hic_palette_word_shuffles[256][2];

static inline __m256i load_halves(const void *low, const void *high) {
    return _mm256_set_m128i(_mm_loadu_si128(high), _mm_loadu_si128(low));
}

/* Eight bytes from each of two places. */
static inline __m128i load_pair(const void *low, const void *high) {
    return _mm_castps_si128(_mm_loadh_pi(_mm_castsi128_ps(_mm_loadl_epi64(low)), high));
}

static inline void store_pair(void *low, void *high, __m128i pair) {
    _mm_storel_epi64(low, pair);
    _mm_storeh_pi(high, _mm_castsi128_ps(pair));
}

static inline unsigned bit_count(uint32_t mask) { return (unsigned)_mm_popcnt_u32(mask); }
static inline uint32_t byte_mask(__m256i vector) { return (uint32_t)_mm256_movemask_epi8(vector); }

/* Adds to each word, byte by byte, the words before it in its half of the vector. */
static inline __m256i running_sums_of_words(__m256i words) {
    words = _mm256_add_epi8(words, _mm256_slli_si256(words, 2));
    words = _mm256_add_epi8(words, _mm256_slli_si256(words, 4));
    return _mm256_add_epi8(words, _mm256_slli_si256(words, 8));
}

/* Moves the marked words of each half to the front of that half. */
static inline __m256i pack_words(__m256i words, size_t low_mask, size_t high_mask) {
    return _mm256_shuffle_epi8(words, load_halves(hic_palette_word_shuffles[low_mask],
                                                  hic_palette_word_shuffles[high_mask]));
}

static inline __m256i word_places(void) {
    return _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
}

#endif
