/* The small files that lie beside a raster. As in GDAL, their names may have any letter case. */
#ifndef CLI_SIDECARS_SIDECARS_H
#define CLI_SIDECARS_SIDECARS_H

#include <hic/hic.h>

/* Whether the path has the extension of one. */
bool is_sidecar_name(const char *path);

/* Reads any world file or MapInfo table. As in GDAL, the table comes first only for a TIFF. */
hic_status sidecars_read_transform(const char *raster_path, bool is_tiff, hic_image *image,
                                   hic_error *error);
/*
 * Reads its .aux.xml file, which overrules all else, and then a .prj file if the CRS is still
 * missing. Warns of what only GDAL reads.
 */
hic_status sidecars_read_edits(const char *raster_path, hic_image *image, hic_error *error);

/* Names those in which GDAL keeps later edits to a HIC file. */
void sidecars_warn_of_edits(const char *hic_path);
/* Names those that would override a file that has just been written. */
void sidecars_warn_of_stale(const char *raster_path);
/* Names any world file, followed by the remark. */
void sidecars_warn_of_world_file(const char *raster_path, const char *remark);

#endif
