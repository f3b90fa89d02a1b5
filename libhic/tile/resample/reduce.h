/* A tile's coarser levels, from its full size. */
#ifndef HIC_TILE_RESAMPLE_REDUCE_H
#define HIC_TILE_RESAMPLE_REDUCE_H

#include "base/work.h"
#include "tile/tile.h"

/*
 * Fills `target` with a level from 1 to 3 by the layout's tile resampling. Its empty planes are
 * passed over; samples need the source's masks.
 */
hic_status hic_reduce_tile(const hic_pixel_layout *layout, const hic_tile *source, unsigned level,
                           const hic_tile *target, hic_work *work);

/*
 * Whether those levels are nothing but the means of what is not nodata, as a method can code them.
 */
hic_status hic_has_plain_means(const hic_pixel_layout *layout, const hic_tile *tile, bool *holds,
                               hic_work *work);

#endif
