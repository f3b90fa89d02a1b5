/*
 * The lifting steps of the biorthogonal spline wavelet with n = 1, m = 2, also known
 * as 2/6: a pair becomes its mean and its difference, and the difference is then
 * predicted from the means on either side. Sums wrap, so that any file is safe.
 */
#ifndef HIC_METHODS_OBJECT_WAVELET_KERNELS_H
#define HIC_METHODS_OBJECT_WAVELET_KERNELS_H

#include <stddef.h>
#include <stdint.h>

#include "base/cpu.h"

typedef struct hic_wavelet_kernels {
    /* In place: `first` becomes the means and `second` the differences, and back. */
    void (*split_rows)(int32_t *first, int32_t *second, size_t count);
    void (*merge_rows)(int32_t *first, int32_t *second, size_t count);
    /* The same for `count` pairs that lie side by side. */
    void (*split_pairs)(const int32_t *pairs, int32_t *low, int32_t *high, size_t count);
    void (*merge_pairs)(const int32_t *low, const int32_t *high, int32_t *pairs, size_t count);
    /* Takes the prediction off the differences, and puts it back. */
    void (*predict)(int32_t *high, const int32_t *before, const int32_t *after, size_t count);
    void (*restore)(int32_t *high, const int32_t *before, const int32_t *after, size_t count);
} hic_wavelet_kernels;

const hic_wavelet_kernels *hic_wavelet_kernels_for(hic_cpu cpu);

extern const hic_wavelet_kernels hic_wavelet_kernels_portable, hic_wavelet_kernels_simd128,
    hic_wavelet_kernels_avx2;

static inline int32_t hic_wrap_add(int32_t a, int32_t b) {
    return (int32_t)((uint32_t)a + (uint32_t)b);
}

static inline int32_t hic_wrap_subtract(int32_t a, int32_t b) {
    return (int32_t)((uint32_t)a - (uint32_t)b);
}

static inline int32_t hic_wrap_multiply(int32_t a, int32_t b) {
    return (int32_t)((uint32_t)a * (uint32_t)b);
}

#endif
