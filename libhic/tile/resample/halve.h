/* Smooth overviews: halving a piece of a level by AVERAGE, MODE or CUBIC. */
#ifndef HIC_TILE_RESAMPLE_HALVE_H
#define HIC_TILE_RESAMPLE_HALVE_H

#include "base/work.h"
#include "format/pyramid.h"
#include "tile/tile.h"

/* How far beyond its own 2 x 2 pixels an overview pixel looks. */
static inline uint32_t hic_resampling_margin(hic_resampling resampling) {
    return resampling == HIC_CUBIC ? 3 : 0;
}

typedef struct hic_halving {
    const hic_pixel_layout *layout;
    hic_resampling resampling;
    hic_tile source;    /* with the margin, wherever the level has one */
    uint32_t left, top; /* where the target's corner lies in the source */
    bool met_nodata;    /* set where a mean would have passed for nodata */
} hic_halving;

/*
 * Hidden samples and NaN are left out, and no result leaves the range of what
 * went into it. A mask shows a pixel if it showed any of the four. Blended bands are passed over.
 * Returns false when out of memory.
 */
bool hic_halve(hic_halving *halving, const hic_tile *target, hic_work *work);

#endif
