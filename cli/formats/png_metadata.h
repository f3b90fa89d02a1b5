/* A PNG's text, profiles, resolution and colour space, as items named as the coder names them. */
#ifndef CLI_FORMATS_PNG_METADATA_H
#define CLI_FORMATS_PNG_METADATA_H

#include <hic/hic.h>
#include <png.h>

hic_status png_metadata_read(png_structp png, png_infop info, hic_image *image, hic_error *error);
/* Warns of what a PNG has no place for, the geotransform apart. `name` is the file's. */
hic_status png_metadata_write(png_structp png, png_infop info, const hic_image *image,
                              const char *name, hic_error *error);

#endif
