/* A TIFF's georeferencing: its geotransform or ground control points, its CRS and its RPCs. */
#ifndef CLI_GEO_GEOREFERENCING_H
#define CLI_GEO_GEOREFERENCING_H

#include "support/libtiff.h"

/* As the tags give it; returns false where they give none. */
bool georeferencing_read_transform(TIFF *tiff, double transform[6]);
/* Tie points give way to a geotransform or ground control points that the image has already. */
hic_status georeferencing_read(TIFF *tiff, hic_image *image, hic_error *error);
/* Removes from `image` the items that it writes. */
hic_status georeferencing_write(TIFF *tiff, hic_image *image, hic_error *error);

/* Moves a geotransform's origin to the given position in the raster. */
static inline void move_origin(double transform[6], double column, double row) {
    transform[0] += column * transform[1] + row * transform[2];
    transform[3] += column * transform[4] + row * transform[5];
}

#endif
