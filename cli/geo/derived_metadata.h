/* The metadata of a raster that is made from another: a window, a level, a mosaic or a mask. */
#ifndef CLI_GEO_DERIVED_METADATA_H
#define CLI_GEO_DERIVED_METADATA_H

#include <hic/hic.h>

/* Copies the metadata, keeping it true of `grid`. `*image` is to be freed even on failure. */
hic_status derive_metadata(const hic_image *source, uint32_t width, uint32_t height,
                           hic_pixel_grid grid, hic_image **image, hic_error *error);

/* Copies the georeferencing alone, for a raster on the same pixels. */
hic_status copy_georeferencing(const hic_image *source, hic_image *target, hic_error *error);

/* Removes the statistics that GDAL left among the items, for samples that have changed. */
hic_status remove_statistics(hic_image *image, hic_error *error);
/* Those that QGIS leaves beside a source would hide the exact ones that a HIC file has. */
hic_status remove_approximate_statistics(hic_image *image, hic_error *error);

#endif
