/* The hot loops of making overviews. They are written once, for the compiler to vectorise. */
#ifndef HIC_TILE_RESAMPLE_KERNELS_H
#define HIC_TILE_RESAMPLE_KERNELS_H

#include <string.h>

#include "base/cpu.h"
#include "base/sizes.h"

/* Makes `count` samples, each from two of `top` and the two below them. */
typedef void (*hic_halve_row_fn)(const void *top, const void *bottom, size_t count, void *out);

/* The colours that a blend may become, channel by channel. */
typedef struct hic_candidates {
    size_t count; /* from 1 to HIC_MAX_BLENDED_PALETTE */
    const int16_t *red, *green, *blue, *alpha;
} hic_candidates;

enum { HIC_BLENDED_INDEX_BITS = 12, HIC_MAX_BLENDED_PALETTE = 1 << HIC_BLENDED_INDEX_BITS };

typedef struct hic_resample_kernels {
    /* Means are rounded half up. */
    hic_halve_row_fn mean_uint8, mean_int8, mean_uint16, mean_int16, mean_float32;
    /* The first of the commonest. */
    hic_halve_row_fn mode_8, mode_16, mode_32;
    hic_halve_row_fn maximum_8;
    /* The first candidate at the least squared distance. `colour` has red in its lowest byte. */
    size_t (*nearest)(const hic_candidates *candidates, uint32_t colour);
} hic_resample_kernels;

extern const hic_resample_kernels hic_resample_kernels_portable, hic_resample_kernels_simd128,
    hic_resample_kernels_avx2;

static inline const hic_resample_kernels *hic_resample_kernels_for(hic_cpu cpu) {
    return HIC_SELECT_KERNELS(cpu, &hic_resample_kernels_portable, &hic_resample_kernels);
}

/* Two neighbours are loaded as one word, which needs no shuffle. `flip` is the sign bit, or 0. */
#define HIC_DEFINE_MEAN_ROW(name, sample, pair, flip)                                              \
    static inline void name(const void *top, const void *bottom, size_t count,                     \
                            void *restrict out) {                                                  \
        enum { NBITS = 8 * sizeof(sample) };                                                       \
        for (size_t x = 0; x < count; x++) {                                                       \
            pair upper, lower;                                                                     \
            memcpy(&upper, (const sample *)top + 2 * x, sizeof upper);                             \
            memcpy(&lower, (const sample *)bottom + 2 * x, sizeof lower);                          \
            upper ^= (pair)((flip) | (flip) << NBITS);                                             \
            lower ^= (pair)((flip) | (flip) << NBITS);                                             \
            const pair sum =                                                                       \
                (pair)((sample)upper + (upper >> NBITS) + (sample)lower + (lower >> NBITS) + 2);   \
            ((sample *)out)[x] = (sample)(sum >> 2 ^ (flip));                                      \
        }                                                                                          \
    }

#define HIC_DEFINE_HALVE_ROW(name, sample, result)                                                 \
    static inline void name(const void *top, const void *bottom, size_t count,                     \
                            void *restrict out) {                                                  \
        for (size_t x = 0; x < count; x++) {                                                       \
            const sample a = ((const sample *)top)[2 * x], b = ((const sample *)top)[2 * x + 1];   \
            const sample c = ((const sample *)bottom)[2 * x],                                      \
                         d = ((const sample *)bottom)[2 * x + 1];                                  \
            ((sample *)out)[x] = (sample)(result);                                                 \
        }                                                                                          \
    }

#define HIC_COMMONEST                                                                              \
    (((a == b) | (a == c) | (a == d)) ? a : ((b == c) | (b == d)) ? b : c == d ? c : a)

HIC_DEFINE_MEAN_ROW(hic_mean_row_uint8, uint8_t, uint16_t, 0u)
HIC_DEFINE_MEAN_ROW(hic_mean_row_int8, uint8_t, uint16_t, 0x80u)
HIC_DEFINE_MEAN_ROW(hic_mean_row_uint16, uint16_t, uint32_t, 0u)
HIC_DEFINE_MEAN_ROW(hic_mean_row_int16, uint16_t, uint32_t, 0x8000u)
HIC_DEFINE_HALVE_ROW(hic_mean_row_float32, float, ((double)a + b + c + d) / 4)
HIC_DEFINE_HALVE_ROW(hic_mode_row_8, uint8_t, HIC_COMMONEST)
HIC_DEFINE_HALVE_ROW(hic_mode_row_16, uint16_t, HIC_COMMONEST)
HIC_DEFINE_HALVE_ROW(hic_mode_row_32, uint32_t, HIC_COMMONEST)
HIC_DEFINE_HALVE_ROW(hic_maximum_row_8, uint8_t, HIC_MAX(HIC_MAX(a, b), HIC_MAX(c, d)))

/* The square of a difference of bytes fits 16 bits, so it is taken in narrow lanes. */
static inline uint16_t hic_squared(int difference) { return (uint16_t)(difference * difference); }

static inline size_t hic_nearest_candidate(const hic_candidates *candidates, uint32_t colour) {
    const int16_t red = colour & 0xff, green = colour >> 8 & 0xff, blue = colour >> 16 & 0xff,
                  alpha = colour >> 24;
    int32_t best = INT32_MAX;
    for (int32_t i = 0; i < (int32_t)candidates->count; i++) {
        const int32_t distance =
            hic_squared(candidates->red[i] - red) + hic_squared(candidates->green[i] - green) +
            hic_squared(candidates->blue[i] - blue) + hic_squared(candidates->alpha[i] - alpha);
        const int32_t ranked = distance << HIC_BLENDED_INDEX_BITS | i;
        best = HIC_MIN(best, ranked);
    }
    return (size_t)best % HIC_MAX_BLENDED_PALETTE;
}

#define HIC_RESAMPLE_LOOPS                                                                         \
    {                                                                                              \
        hic_mean_row_uint8, hic_mean_row_int8, hic_mean_row_uint16, hic_mean_row_int16,            \
            hic_mean_row_float32, hic_mode_row_8, hic_mode_row_16, hic_mode_row_32,                \
            hic_maximum_row_8, hic_nearest_candidate                                               \
    }

#endif
