/* What a call of BuildOverviews means for a file that has all its overviews at any time. */
#ifndef HIC_GDAL_DRIVER_UPDATE_OVERVIEW_REQUEST_H
#define HIC_GDAL_DRIVER_UPDATE_OVERVIEW_REQUEST_H

#include <hic/hic.h>

#include <string>

namespace hic_driver {

/* Our name for the resampling; empty where the call asks for none. Throws for a removal. */
std::string requested_resampling(const char *name, int level_count, const int *factors);
/* The value of OVERVIEW_PALETTE for the overviews to be built; null for the file's own. */
const char *requested_overview_palette(bool changes_resampling);
/* Warns where the call has built nothing. That is no error, so that a GeoTIFF's script goes on. */
void tell_of_overviews(const hic_file_info &info, bool is_changed);

} // namespace hic_driver

#endif
