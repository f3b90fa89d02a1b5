/* GDAL's metadata tag: XML that holds the items for which TIFF has no tag. */
#ifndef CLI_TIFF_GDAL_METADATA_H
#define CLI_TIFF_GDAL_METADATA_H

#include "support/libtiff.h"

hic_status gdal_metadata_read(TIFF *tiff, hic_image *image, hic_error *error);
/* The photometric tags must be set already. */
hic_status gdal_metadata_write(TIFF *tiff, const hic_image *image, hic_error *error);

#endif
