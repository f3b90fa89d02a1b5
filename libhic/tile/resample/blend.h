/* Averaging a band of palette indices by their colours. */
#ifndef HIC_TILE_RESAMPLE_BLEND_H
#define HIC_TILE_RESAMPLE_BLEND_H

#include "base/work.h"
#include "tile/tile.h"

/*
 * In each blended band, gives each block the entry nearest to its mean colour. Returns false when
 * out of memory.
 */
bool hic_blend_bands(const hic_pixel_layout *layout, const hic_tile *source, unsigned level,
                     const hic_planes *target, hic_work *work);

#endif
