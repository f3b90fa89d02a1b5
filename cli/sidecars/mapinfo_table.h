/* A MapInfo table (.tab) that registers a raster by control points. */
#ifndef CLI_SIDECARS_MAPINFO_TABLE_H
#define CLI_SIDECARS_MAPINFO_TABLE_H

#include <hic/hic.h>

/* As in GDAL, points that fit a geotransform become one. A table of another kind is not read. */
hic_status mapinfo_table_read(const char *path, hic_image *image, bool *is_read, hic_error *error);

#endif
