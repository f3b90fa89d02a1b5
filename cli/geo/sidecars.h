/* The small files that lie beside a TIFF. */
#ifndef CLI_GEO_SIDECARS_H
#define CLI_GEO_SIDECARS_H

#include <hic/hic.h>

/* Reads a world file where the image has no place yet, and warns of what only GDAL reads. */
hic_status sidecars_read(const char *tiff_path, hic_image *image, hic_error *error);
/* Names those that would override a TIFF that has just been written. */
void sidecars_warn_of_stale(const char *tiff_path);

#endif
