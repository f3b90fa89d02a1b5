/* The items that hold a raster's CRS, to and from a TIFF's GeoTIFF keys. */
#ifndef CLI_GEO_CRS_ITEMS_H
#define CLI_GEO_CRS_ITEMS_H

#include "support/libtiff.h"

/* Whether coordinates name the centres of pixels, in the TIFF; in a .hic they never do. */
bool crs_items_say_point(const hic_image *image);

/*
 * Sets the CRS from WKT, PROJJSON, a PROJ string or a code such as EPSG:4326, or removes it for
 * NULL. Text that is no CRS is HIC_ERROR_OPTION.
 */
hic_status crs_items_set(hic_image *image, const char *text, bool is_for_gcps, hic_error *error);

/* The CRS becomes that of the ground control points where `is_for_gcps`. */
hic_status crs_items_read(TIFF *tiff, bool is_for_gcps, hic_image *image, bool *has_heights,
                          hic_error *error);
/* Removes from `image` the items that it writes. */
hic_status crs_items_write(TIFF *tiff, bool is_for_gcps, hic_image *image, hic_error *error);

#endif
