/* The items of a dataset's IMAGE_STRUCTURE domain. */
#ifndef HIC_GDAL_DRIVER_METADATA_IMAGE_STRUCTURE_H
#define HIC_GDAL_DRIVER_METADATA_IMAGE_STRUCTURE_H

#include <gdal_priv.h>
#include <hic/hic.h>

namespace hic_driver {

/* These say what the samples mean, and so hold for any copy. */
constexpr const char *COPIED_STRUCTURE_KEYS[] = {"MINISWHITE", "ALPHA"};

/* Stores only those items. */
void store_image_structure(GDALDataset &source, hic_image *image);
/* Those, and the items that say how the file is coded. */
CPLStringList load_image_structure(const hic_image *image, const hic_file_info &info);

} // namespace hic_driver

#endif
