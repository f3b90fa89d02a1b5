/* Where a raster lies: its geotransform, its GCPs and their CRSs, to and from a hic_image. */
#ifndef HIC_GDAL_DRIVER_METADATA_GEOREFERENCING_H
#define HIC_GDAL_DRIVER_METADATA_GEOREFERENCING_H

#include "support/gdal_versions.h"

#include <gdal_priv.h>
#include <hic/hic.h>

#include <memory>
#include <vector>

namespace hic_driver {

void store_georeferencing(GDALDataset &source, hic_image *image);

/* These give null or nothing where the image has none. */
std::unique_ptr<OGRSpatialReference> load_crs(const hic_image *image);
std::unique_ptr<OGRSpatialReference> load_gcp_crs(const hic_image *image);
/* The strings belong to the image. */
std::vector<GDAL_GCP> load_gcps(const hic_image *image);

/* As in a GeoTIFF, a geotransform and GCPs displace each other, with a warning. */
void remove_gcps_for(GDALDataset &dataset, const GeoTransform &transform);
CPLErr remove_geotransform_for_gcps(GDALDataset &dataset);

} // namespace hic_driver

#endif
