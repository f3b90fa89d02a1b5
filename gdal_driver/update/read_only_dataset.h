/* A file open for reading. Its overviews cannot lie in a sidecar, so building them changes it. */
#ifndef HIC_GDAL_DRIVER_UPDATE_READ_ONLY_DATASET_H
#define HIC_GDAL_DRIVER_UPDATE_READ_ONLY_DATASET_H

#include "read/dataset.h"

namespace hic_driver {

class ReadOnlyDataset final : public Dataset {
  public:
    using Dataset::Dataset;

  protected:
    CPLErr IBuildOverviews(const char *resampling, int level_count, const int *factors,
                           int band_count, const int *bands, GDALProgressFunc progress,
                           void *progress_data, CSLConstList options) override;
};

} // namespace hic_driver

#endif
