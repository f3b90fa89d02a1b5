/* Compressing pixels as JPEG does, for the overviews of a JPEG source. */
#ifndef HIC_JPEG_SOURCE_FROM_PIXELS_H
#define HIC_JPEG_SOURCE_FROM_PIXELS_H

#include "base/planes.h"
#include "methods/jpeg/tile.h"

/*
 * Makes `tile` with the colour space, the sampling and the quantiser steps of `model`, which has
 * a component for each plane. Returns false when out of memory.
 */
bool hic_jpeg_from_pixels(const hic_planes *pixels, const hic_jpeg_tile *model, hic_jpeg_tile *tile,
                          hic_arena *arena);

#endif
