/* COG's options TILING_SCHEME and TARGET_SRS, and those that go with them. */
#ifndef HIC_GDAL_DRIVER_WRITE_GEOTIFF_REPROJECTION_H
#define HIC_GDAL_DRIVER_WRITE_GEOTIFF_REPROJECTION_H

#include "write/output.h"
#include "write/staged_files.h"

#include <gdal_priv.h>

namespace hic_driver {

/* Throws for a scheme or a CRS that GDAL does not list. */
void check_reprojection(CSLConstList options);

/*
 * The source on the grid that the options ask for. GDAL does not export its tiling schemes, so its
 * COG driver writes a temporary file, and the grid and the pixels are exactly those of a COG.
 */
class Reprojected {
  public:
    Reprojected(GDALDataset &source, CSLConstList options, const std::string &scratch_folder,
                Progress progress);

    GDALDataset &dataset() const { return *dataset_; }
    /* The options with the scheme's size of tiles, unless they give another. */
    CPLStringList options_for_copy(CSLConstList options) const;

  private:
    TemporaryFolder folder_;
    GDALDatasetUniquePtr dataset_;
};

} // namespace hic_driver

#endif
