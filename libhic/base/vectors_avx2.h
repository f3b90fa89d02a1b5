/* What the AVX2 kernels of all methods share. */
#ifndef HIC_BASE_VECTORS_AVX2_H
#define HIC_BASE_VECTORS_AVX2_H

#include <immintrin.h>
#include <stdint.h>

static inline __m256i load(const void *from) { return _mm256_loadu_si256(from); }
static inline void store(void *to, __m256i vector) { _mm256_storeu_si256(to, vector); }

/* Eight numbers, each into 32 bits. */
static inline __m256i load_widened(const int16_t *from) {
    return _mm256_cvtepi16_epi32(_mm_loadu_si128((const void *)from));
}

#endif
