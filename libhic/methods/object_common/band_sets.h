/* How both object methods group a tile's bands. */
#ifndef HIC_METHODS_OBJECT_BAND_SETS_H
#define HIC_METHODS_OBJECT_BAND_SETS_H

#include "base/sizes.h"

/* Bands are coded in sets: three at a time as a colour, then those left over one by one. */
enum { HIC_COLOUR_BANDS = 3 };

static inline uint32_t hic_band_set_size(uint32_t first_band, uint32_t band_count) {
    return band_count - first_band >= HIC_COLOUR_BANDS ? HIC_COLOUR_BANDS : 1;
}

#endif
