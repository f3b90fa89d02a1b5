/* All that GDAL knows of a raster, but for its samples, as a hic_image. */
#ifndef HIC_GDAL_DRIVER_METADATA_IMAGE_H
#define HIC_GDAL_DRIVER_METADATA_IMAGE_H

#include "support/handles.h"

#include <gdal_priv.h>

namespace hic_driver {

/* With `is_signed`, a source of bytes is taken as signed whatever it says. */
ImagePtr image_from_dataset(GDALDataset &source, bool is_signed);

ImagePtr copy_of(const hic_image *image);
/* Makes in `target` the changes that lead from one image to the other, and keeps its other items.
 */
void apply_changes(const hic_image *before, const hic_image *after, hic_image *target);
/* Whether two images of one raster have the same items and number of masks. */
bool are_alike(const hic_image *a, const hic_image *b);

} // namespace hic_driver

#endif
