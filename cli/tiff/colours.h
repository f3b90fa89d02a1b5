/* A TIFF's photometric tags and colour map, as colour interpretations and a palette. */
#ifndef CLI_TIFF_COLOURS_H
#define CLI_TIFF_COLOURS_H

#include "tiff/layout.h"

/* The image must have its nodata value already. */
hic_status tiff_colours_read(TIFF *tiff, const tiff_layout *layout, hic_image *image,
                             hic_error *error);
hic_status tiff_colours_write(TIFF *tiff, tiff_samples samples, const hic_image *image,
                              hic_error *error);

/* The colour interpretation that a band has by the tags that are set so far. */
hic_role tiff_implied_interpretation(TIFF *tiff, uint32_t band);

#endif
