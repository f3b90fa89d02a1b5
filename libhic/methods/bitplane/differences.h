/*
 * Differences along the rows and then the columns: sample - west - north +
 * north-west, wrapped into the signed range of the sample's width. Each is held as
 * magnitude << 1 | sign, so plane 0 is the sign and plane n + 1 is magnitude bit n.
 */
#ifndef HIC_METHODS_BITPLANE_DIFFERENCES_H
#define HIC_METHODS_BITPLANE_DIFFERENCES_H

#include "base/planes.h"

/* One for each sample, in scan order. Returns the number of planes up to the highest with a 1. */
unsigned hic_bitplane_differences(const hic_planes *planes, uint32_t band, uint32_t *differences);

/* Fills the band from its differences. */
void hic_bitplane_sums(const uint32_t *differences, const hic_planes *planes, uint32_t band);

#endif
