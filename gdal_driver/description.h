/* All that GDAL knows of a raster, but for its samples, as a hic_image; and the way back. */
#ifndef HIC_GDAL_DRIVER_DESCRIPTION_H
#define HIC_GDAL_DRIVER_DESCRIPTION_H

#include "handles.h"

#include <gdal_priv.h>
#include <gdal_rat.h>

#include <vector>

namespace hic_driver {

/* Of IMAGE_STRUCTURE, these items say what the samples mean, and so hold for any copy. */
constexpr const char *MEANING_KEYS[] = {"MINISWHITE", "ALPHA"};

/* With `has_signed_bytes`, a source of bytes is taken as signed whatever it says. */
ImagePtr describe(GDALDataset &source, bool has_signed_bytes);

/* Whether the mask has pixels of its own, rather than following from nodata or alpha. */
bool has_stored_mask(GDALRasterBand &band);
/* The masks that a copy must store: none, one for all bands, or one for each. */
std::vector<GDALRasterBand *> masks_to_store(GDALDataset &source);

/* These give null or nothing where the image has none. */
std::unique_ptr<OGRSpatialReference> load_crs(const hic_image *image);
std::unique_ptr<OGRSpatialReference> load_gcp_crs(const hic_image *image);
/* The strings belong to the image. */
std::vector<GDAL_GCP> load_gcps(const hic_image *image);
GDALColorInterp load_role(const hic_image *image, uint32_t band);
std::unique_ptr<GDALColorTable> load_palette(const hic_image *image, uint32_t band);
std::unique_ptr<GDALRasterAttributeTable> load_attribute_table(const hic_image *image,
                                                               uint32_t band);

} // namespace hic_driver

#endif
