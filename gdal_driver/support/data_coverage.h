/* Telling GDAL which parts of a band hold data. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_DATA_COVERAGE_H
#define HIC_GDAL_DRIVER_SUPPORT_DATA_COVERAGE_H

#include <hic/hic.h>

#include <functional>

namespace hic_driver {

/* GetDataCoverageStatus over square blocks, given a test for an empty one. */
int coverage_of(hic_window window, uint32_t block_size, int stop_flags, double *data_percent,
                const std::function<bool(uint32_t column, uint32_t row)> &is_empty);

} // namespace hic_driver

#endif
