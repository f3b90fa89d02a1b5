/* Which of a dataset's masks a file must store. */
#ifndef HIC_GDAL_DRIVER_METADATA_MASKS_H
#define HIC_GDAL_DRIVER_METADATA_MASKS_H

#include <gdal_priv.h>

#include <vector>

namespace hic_driver {

/* Whether the mask has pixels of its own, rather than following from nodata or alpha. */
bool has_stored_mask(GDALRasterBand &band);
/* The masks that a copy must store: none, one for all bands, or one for each. */
std::vector<GDALRasterBand *> masks_to_store(GDALDataset &source);

} // namespace hic_driver

#endif
