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

/*
 * A role that hic_role lacks, such as NIR, is named by this item of the band's default
 * domain. A GDAL that does not know the name shows the item, and so copies it.
 */
constexpr const char *KEY_FURTHER_ROLE = "COLOR_INTERPRETATION";
inline bool is_further_role(GDALColorInterp role) { return role > GCI_YCbCr_CrBand; }

/* With `is_signed`, a source of bytes is taken as signed whatever it says. */
ImagePtr describe(GDALDataset &source, bool is_signed);

/* Whether the mask has pixels of its own, rather than following from nodata or alpha. */
bool has_stored_mask(GDALRasterBand &band);
/* The masks that a copy must store: none, one for all bands, or one for each. */
std::vector<GDALRasterBand *> masks_to_store(GDALDataset &source);

GDALColorInterp load_role(const hic_image *image, uint32_t band);
/* These give null where the band has none. */
std::unique_ptr<GDALColorTable> load_palette(const hic_image *image, uint32_t band);
std::unique_ptr<GDALRasterAttributeTable> load_attribute_table(const hic_image *image,
                                                               uint32_t band);

} // namespace hic_driver

#endif
