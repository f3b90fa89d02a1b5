/* A tile's JPEG data to its pixels: the inverse DCT, upsampling and the conversion to RGB. */
#ifndef HIC_METHODS_JPEG_PIXELS_H
#define HIC_METHODS_JPEG_PIXELS_H

#include "base/planes.h"
#include "base/work.h"
#include "methods/jpeg/tile.h"

/* `pixels` has the tile's size and a plane for each component, and needs no slack. */
hic_status hic_jpeg_to_pixels(const hic_jpeg_tile *tile, const hic_planes *pixels, hic_work *work);

#endif
