#include "methods/object_wavelet/kernels.h"

static inline void split(int32_t first, int32_t second, int32_t *low, int32_t *high) {
    *high = hic_wrap_subtract(first, second);
    *low = hic_wrap_add(second, *high >> 1);
}

static inline void merge(int32_t low, int32_t high, int32_t *first, int32_t *second) {
    *second = hic_wrap_subtract(low, high >> 1);
    *first = hic_wrap_add(*second, high);
}

static inline int32_t prediction(int32_t before, int32_t after) {
    return hic_wrap_add(hic_wrap_subtract(before, after), 2) >> 2;
}

static void split_rows(int32_t *restrict first, int32_t *restrict second, size_t count) {
    for (size_t i = 0; i < count; i++)
        split(first[i], second[i], &first[i], &second[i]);
}

static void merge_rows(int32_t *restrict first, int32_t *restrict second, size_t count) {
    for (size_t i = 0; i < count; i++)
        merge(first[i], second[i], &first[i], &second[i]);
}

static void split_pairs(const int32_t *pairs, int32_t *restrict low, int32_t *restrict high,
                        size_t count) {
    for (size_t i = 0; i < count; i++)
        split(pairs[2 * i], pairs[2 * i + 1], &low[i], &high[i]);
}

static void merge_pairs(const int32_t *low, const int32_t *high, int32_t *restrict pairs,
                        size_t count) {
    for (size_t i = 0; i < count; i++)
        merge(low[i], high[i], &pairs[2 * i], &pairs[2 * i + 1]);
}

static void predict(int32_t *restrict high, const int32_t *before, const int32_t *after,
                    size_t count) {
    for (size_t i = 0; i < count; i++)
        high[i] = hic_wrap_subtract(high[i], prediction(before[i], after[i]));
}

static void restore(int32_t *restrict high, const int32_t *before, const int32_t *after,
                    size_t count) {
    for (size_t i = 0; i < count; i++)
        high[i] = hic_wrap_add(high[i], prediction(before[i], after[i]));
}

const hic_wavelet_kernels hic_wavelet_kernels_portable = {split_rows,  merge_rows, split_pairs,
                                                          merge_pairs, predict,    restore};

const hic_wavelet_kernels *hic_wavelet_kernels_for(hic_cpu cpu) {
    return HIC_SELECT_KERNELS(cpu, &hic_wavelet_kernels_portable, &hic_wavelet_kernels);
}
