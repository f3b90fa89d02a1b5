/* What differs for a remote file, where each read is an HTTP request. */
#ifndef HIC_GDAL_DRIVER_READ_HTTP_H
#define HIC_GDAL_DRIVER_READ_HTTP_H

#include <cpl_vsi.h>
#include <hic/hic.h>

namespace hic_driver {

/* Makes the reader merge nearby ranges, and keep what it has fetched. */
void tune_for_http(hic_reader_settings &settings);

/* False for archives and streams, whose bytes come through GDAL's cache in any case. */
bool takes_range_requests(const char *path);
bool asks_for_retries(const char *path);
/* Makes the reader read ahead, and share its bytes with all others in the process. */
void share_cache(hic_reader_settings &settings);
/* Asks the server itself, past GDAL's cache, for all ranges side by side. */
bool request_ranges(VSILFILE *file, const hic_range *ranges, size_t count);

} // namespace hic_driver

#endif
