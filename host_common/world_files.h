/* The files beside a raster from which GDAL takes its geotransform. */
#ifndef HOST_COMMON_WORLD_FILES_H
#define HOST_COMMON_WORLD_FILES_H

#include "host_common/folder_listing.h"

/* The usual name of a raster's world file, as a.pgw for a.png: to be freed, or NULL. */
char *host_world_file_name(const char *raster_path);

/*
 * The world file that GDAL would take, in any letter case: to be freed, or NULL. `listing` is that
 * of the raster's folder.
 */
char *host_find_world_file(const char *raster_path, const host_listing *listing);
/* The same for a MapInfo table (.tab). */
char *host_find_mapinfo_table(const char *raster_path, const host_listing *listing);

/* Whether the path has an extension that those two could find for a TIFF, PNG or JPEG file. */
bool host_is_world_file_name(const char *path);

#endif
