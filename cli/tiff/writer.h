/* Writing a raster as a tiled GeoTIFF. */
#ifndef CLI_TIFF_WRITER_H
#define CLI_TIFF_WRITER_H

#include "support/raster.h"

#include <tiff.h>

/* Finds the COMPRESSION_ value for a name such as "deflate". */
hic_status tiff_compression_named(const char *name, uint16_t *compression, hic_error *error);

/* The file appears whole or not at all. */
hic_status tiff_write(const char *path, const raster *source, uint16_t compression,
                      hic_error *error);

#endif
