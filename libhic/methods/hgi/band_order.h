/* The order in which a tile's bands are coded. */
#ifndef HIC_METHODS_HGI_BAND_ORDER_H
#define HIC_METHODS_HGI_BAND_ORDER_H

#include "base/sizes.h"

/* Green leads in colour images: it has the least noise, and lies between the others. */
static inline uint32_t band_in_turn(uint32_t turn, uint32_t band_count) {
    return band_count >= 3 && turn < 2 ? 1 - turn : turn;
}

#endif
