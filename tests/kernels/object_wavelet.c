#include "harness/harness.h"
#include "methods/object_wavelet/kernels.h"

static void rows(trial *t) {
    const hic_wavelet_kernels *kernels = hic_wavelet_kernels_for(t->cpu);
    int32_t *first = BUFFER(t, int32_t, t->length, 0);
    int32_t *second = BUFFER(t, int32_t, t->length, 0);
    RUN(t, kernels, split_rows, first, second, t->length);
    int32_t *low = BUFFER(t, int32_t, t->length, 0);
    int32_t *high = BUFFER(t, int32_t, t->length, 0);
    RUN(t, kernels, merge_rows, low, high, t->length);
}

static void pairs(trial *t) {
    const hic_wavelet_kernels *kernels = hic_wavelet_kernels_for(t->cpu);
    const int32_t *original = BUFFER(t, int32_t, 2 * t->length, 0);
    int32_t *low = BUFFER(t, int32_t, t->length, 0);
    int32_t *high = BUFFER(t, int32_t, t->length, 0);
    int32_t *merged = BUFFER(t, int32_t, 2 * t->length, 0);
    RUN(t, kernels, split_pairs, original, low, high, t->length);
    RUN(t, kernels, merge_pairs, low, high, merged, t->length);
    EXPECT_SAME(merged, original, 2 * t->length);
}

static void predictions(trial *t) {
    const hic_wavelet_kernels *kernels = hic_wavelet_kernels_for(t->cpu);
    int32_t *high = BUFFER(t, int32_t, t->length, 0);
    const int32_t *before = BUFFER(t, int32_t, t->length, 0);
    const int32_t *after = BUFFER(t, int32_t, t->length, 0);
    RUN(t, kernels, predict, high, before, after, t->length);
    COMPARE(t, high, t->length);
    RUN(t, kernels, restore, high, before, after, t->length);
}

SUITE("object_wavelet", 1, rows, pairs, predictions)
