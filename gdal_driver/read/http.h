/* What differs for a remote file, where each read is an HTTP request. */
#ifndef HIC_GDAL_DRIVER_READ_HTTP_H
#define HIC_GDAL_DRIVER_READ_HTTP_H

#include <cpl_vsi.h>
#include <hic/hic.h>

namespace hic_driver {

/* Makes the reader merge nearby ranges, and keep what it has fetched or read ahead. */
void tune_for_http(hic_reader_settings &settings);
/* GDAL's network file systems send these requests side by side. */
bool read_in_parallel(VSILFILE *file, const hic_range *ranges, size_t count);

} // namespace hic_driver

#endif
