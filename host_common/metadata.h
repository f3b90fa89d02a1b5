/* Reading the metadata of a hic_image, and copying it to another. */
#ifndef HOST_COMMON_METADATA_H
#define HOST_COMMON_METADATA_H

#include <hic/hic.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What only ImageMagick has a use for, and the text that it takes from a PNG. */
#define HOST_MAGICK_DOMAIN "IMAGEMAGICK"
#define HOST_MAGICK_TEXT_DOMAIN "IMAGEMAGICK_TEXT"

/* Starts the keys of the statistics that GDAL leaves in a band's default domain. */
#define HOST_STATISTICS_PREFIX "STATISTICS_"

/* NULL where there is no such item. */
const char *host_item_text(const hic_image *image, uint32_t band, const char *domain,
                           const char *key);
/* Whether it belongs to the CRS of the geotransform or to that of the ground control points. */
bool host_is_crs_item(const hic_item *item);

/* Whether these x and y of red, green, blue and white are those of sRGB. */
bool host_is_srgb_chromaticity(const double xy[8]);
/* Whether PNG defines this keyword. GDAL has such text in the default domain. */
bool host_is_png_keyword(const char *key);

/* The ground control points, to be freed; NULL where memory ran out. */
hic_gcp *host_gcps(const hic_image *image, size_t *count);

/* Each does nothing where `source` has none. */
hic_status host_copy_geotransform(const hic_image *source, hic_image *target, hic_error *error);
hic_status host_copy_gcps(const hic_image *source, hic_image *target, hic_error *error);

/*
 * Where a window of a level lies, for hic_image_move_georeferencing. A pixel of level n covers the
 * 2^n x 2^n pixels that it was made from, so the last ones may reach past the raster's edge.
 */
hic_pixel_grid host_level_grid(uint32_t level, hic_window window);

#ifdef __cplusplus
}
#endif

#endif
