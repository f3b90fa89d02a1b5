/* A TIFF's EXIF and GPS directories, and its IPTC and Photoshop tags. XMP is among tags.h's. */
#ifndef CLI_TIFF_PROFILES_H
#define CLI_TIFF_PROFILES_H

#include "tiff/file.h"

hic_status tiff_profiles_read(tiff_file *file, TIFF *tiff, hic_image *image, hic_error *error);
/* Must come before the pixels. Removes from `image` the blocks that it writes whole. */
hic_status tiff_profiles_write(TIFF *tiff, hic_image *image, hic_error *error);

#endif
