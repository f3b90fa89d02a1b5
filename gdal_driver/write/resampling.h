/* Which of our kinds of overviews a name of GDAL's, or a source, calls for. */
#ifndef HIC_GDAL_DRIVER_WRITE_RESAMPLING_H
#define HIC_GDAL_DRIVER_WRITE_RESAMPLING_H

#include <gdal_priv.h>
#include <hic/hic.h>

#include <string>

namespace hic_driver {

/* Every name that is taken, ours first. Ended by null. */
const char *const *resampling_names();
bool is_own_resampling(const char *name);

/* Ours for any of GDAL's names, with a warning where it is another. Throws for an unknown one. */
std::string nearest_resampling(const char *name);

/*
 * Sets OVERVIEW_RESAMPLING in `parsed`, from GDAL's other names and options for it or else from
 * the overviews of `source`, to one that the image allows. Returns a notice, or nothing.
 */
std::string choose_resampling(CSLConstList options, GDALDataset &source, const hic_image *image,
                              hic_options *parsed);

} // namespace hic_driver

#endif
