/* What both object encoders make of QUALITY. */
#ifndef HIC_METHODS_OBJECT_QUALITY_H
#define HIC_METHODS_OBJECT_QUALITY_H

#include "base/sizes.h"
#include "methods/encoder.h"

/* Quantiser steps as a percentage of those at quality 50, on the scale that JPEG made familiar. */
static inline uint32_t hic_step_percent(unsigned quality) {
    return quality < 50 ? 5000 / (quality ? quality : 1) : 200 - 2 * quality;
}

typedef struct hic_quality {
    unsigned of_details, of_means;
} hic_quality;

static inline hic_quality hic_quality_at(unsigned quality, const hic_coding *coding) {
    return (hic_quality){quality, HIC_MAX(quality, coding->mean_quality)};
}

#endif
