/* All that GDAL knows of a raster, but for its samples, as a hic_image. */
#ifndef HIC_GDAL_DRIVER_METADATA_IMAGE_H
#define HIC_GDAL_DRIVER_METADATA_IMAGE_H

#include "support/handles.h"

#include <gdal_priv.h>

namespace hic_driver {

/* With `is_signed`, a source of bytes is taken as signed whatever it says. */
ImagePtr image_from_dataset(GDALDataset &source, bool is_signed);

} // namespace hic_driver

#endif
