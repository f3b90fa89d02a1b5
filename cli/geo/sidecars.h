/* The small files that lie beside a TIFF or a HIC file. */
#ifndef CLI_GEO_SIDECARS_H
#define CLI_GEO_SIDECARS_H

#include <hic/hic.h>

/* Reads a world file where the image is not georeferenced, and warns of what only GDAL reads. */
hic_status sidecars_read(const char *tiff_path, hic_image *image, hic_error *error);
/* Names those in which GDAL keeps later edits to a HIC file. */
void sidecars_warn_of_edits(const char *hic_path);

/* Names those that would override a file that has just been written. */
void sidecars_warn_of_stale(const char *raster_path);

#endif
