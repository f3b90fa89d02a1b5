/* Each kernel leaves what does not fill a vector to its portable twin. */

#include "base/vectors/vectors.h"
#include "methods/object_wavelet/kernels.h"

enum { LANES = 8 };

static const hic_wavelet_kernels *const twin = &hic_wavelet_kernels_portable;

static void split(v256 first, v256 second, int32_t *low, int32_t *high) {
    const v256 difference = v256_sub_32(first, second);
    store(low, v256_add_32(second, v256_shr_s32(difference, 1)));
    store(high, difference);
}

static v256 second_of(v256 low, v256 high) { return v256_sub_32(low, v256_shr_s32(high, 1)); }

static v256 prediction(const int32_t *before, const int32_t *after) {
    const v256 slope = v256_sub_32(load(before), load(after));
    return v256_shr_s32(v256_add_32(slope, v256_splat_32(2)), 2);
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
        const v256 high = load(second + i);
        const v256 seconds = second_of(load(first + i), high);
        store(first + i, v256_add_32(seconds, high));
        store(second + i, seconds);
    }
    twin->merge_rows(first + i, second + i, count - i);
}

static void split_pairs(const int32_t *pairs, int32_t *low, int32_t *high, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const v256 left = load(pairs + 2 * i);
        const v256 right = load(pairs + 2 * i + LANES);
        split(V256_IN_ORDER(unzip_even_32, left, right), V256_IN_ORDER(unzip_odd_32, left, right),
              low + i, high + i);
    }
    twin->split_pairs(pairs + 2 * i, low + i, high + i, count - i);
}

static void merge_pairs(const int32_t *low, const int32_t *high, int32_t *pairs, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const v256 seconds = second_of(load(low + i), load(high + i));
        const v256 firsts = v256_add_32(seconds, load(high + i));
        const v256 lower = v256_zip_low_32(firsts, seconds);
        const v256 upper = v256_zip_high_32(firsts, seconds);
        store_zipped(pairs + 2 * i, lower, upper);
    }
    twin->merge_pairs(low + i, high + i, pairs + 2 * i, count - i);
}

static void predict(int32_t *high, const int32_t *before, const int32_t *after, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(high + i, v256_sub_32(load(high + i), prediction(before + i, after + i)));
    twin->predict(high + i, before + i, after + i, count - i);
}

static void restore(int32_t *high, const int32_t *before, const int32_t *after, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(high + i, v256_add_32(load(high + i), prediction(before + i, after + i)));
    twin->restore(high + i, before + i, after + i, count - i);
}

const hic_wavelet_kernels HIC_VECTOR_NAME(hic_wavelet_kernels) = {
    split_rows, merge_rows, split_pairs, merge_pairs, predict, restore};
