/* The quantiser step of each subband. */
#ifndef HIC_METHODS_OBJECT_WAVELET_STEPS_H
#define HIC_METHODS_OBJECT_WAVELET_STEPS_H

#include "methods/object_wavelet/subbands.h"

/* Steps as they would be for an orthonormal transform, with HIC_FRACTION_BITS. */
typedef struct hic_wavelet_steps {
    uint32_t means, fine;
    uint32_t coarse; /* 0 where the background's details are dropped */
} hic_wavelet_steps;

enum { HIC_LARGEST_WAVELET_STEP = 1 << 24 };

typedef enum hic_channel_kind { HIC_GREY, HIC_LUMA, HIC_ORANGE, HIC_GREEN } hic_channel_kind;

/* The transforms are not normalised: an error in a value counts for 2^shift times as much. */
static inline int32_t scaled_step(uint32_t step, hic_channel_kind kind, int shift) {
    /* 1, 1 / sqrt(3), sqrt(2) and sqrt(3 / 2), in 256ths. */
    static const uint64_t weights[] = {256, 148, 362, 314};
    const uint64_t scaled = (step * weights[kind] + (128U << shift)) >> (8 + shift);
    return (int32_t)HIC_MAX(scaled, 1);
}

static inline int32_t detail_step(uint32_t step, hic_channel_kind kind, unsigned level,
                                  hic_direction direction) {
    return scaled_step(direction == HIC_DIAGONAL ? 2 * step : step, kind, (int)level);
}

static inline int32_t mean_step(uint32_t step, hic_channel_kind kind) {
    return scaled_step(step, kind, HIC_WAVELET_LEVELS);
}

#endif
