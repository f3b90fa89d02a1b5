/* A band's colour interpretation and colour table, to and from a hic_image. */
#ifndef HIC_GDAL_DRIVER_METADATA_COLOUR_H
#define HIC_GDAL_DRIVER_METADATA_COLOUR_H

#include <gdal_priv.h>
#include <hic/hic.h>

#include <memory>

namespace hic_driver {

/*
 * A colour interpretation that hic_role lacks, such as NIR, is named by this item of the band's
 * default domain. A GDAL that does not know the name shows the item, and so copies it.
 */
constexpr const char *KEY_EXTENDED_COLOUR_INTERP = "COLOR_INTERPRETATION";
inline bool is_extended_colour_interp(GDALColorInterp interp) { return interp > GCI_YCbCr_CrBand; }

void store_colour_interp(GDALColorInterp interp, hic_image *image, uint32_t band);
GDALColorInterp load_colour_interp(const hic_image *image, uint32_t band);

void store_palette(const GDALColorTable &table, hic_image *image, uint32_t band);
/* Null where the band has none. */
std::unique_ptr<GDALColorTable> load_palette(const hic_image *image, uint32_t band);

} // namespace hic_driver

#endif
