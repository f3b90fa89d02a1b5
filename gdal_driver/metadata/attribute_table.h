/* A band's raster attribute table, to and from a hic_image. */
#ifndef HIC_GDAL_DRIVER_METADATA_ATTRIBUTE_TABLE_H
#define HIC_GDAL_DRIVER_METADATA_ATTRIBUTE_TABLE_H

#include <gdal_rat.h>
#include <hic/hic.h>

#include <memory>

namespace hic_driver {

void store_attribute_table(const GDALRasterAttributeTable &table, hic_image *image, uint32_t band);
/* Null where the band has none. */
std::unique_ptr<GDALRasterAttributeTable> load_attribute_table(const hic_image *image,
                                                               uint32_t band);

} // namespace hic_driver

#endif
