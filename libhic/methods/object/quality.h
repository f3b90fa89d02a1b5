/* What both object methods make of QUALITY and of a tile's bands. */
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

/* Bands are coded in sets: three at a time as a colour, then those left over one by one. */
enum { HIC_COLOUR_BANDS = 3 };

static inline uint32_t hic_band_set_size(uint32_t first_band, uint32_t band_count) {
    return band_count - first_band >= HIC_COLOUR_BANDS ? HIC_COLOUR_BANDS : 1;
}

#endif
