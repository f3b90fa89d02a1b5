/* The tags that each stand for an item or a few, under the names that GDAL gives them. */
#ifndef CLI_TIFF_TAGS_H
#define CLI_TIFF_TAGS_H

#include "support/libtiff.h"

hic_status tiff_nodata_read(TIFF *tiff, hic_image *image, hic_error *error);
/* Descriptive text, resolution, orientation, the ICC profile and XMP. */
hic_status tiff_tags_read(TIFF *tiff, hic_image *image, hic_error *error);

/* Writes all of those, and removes from `image` the items that it has written. */
hic_status tiff_tags_write(TIFF *tiff, hic_image *image, hic_error *error);

#endif
