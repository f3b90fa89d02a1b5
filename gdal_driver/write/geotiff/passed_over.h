/* The creation options of GTiff and COG that have no meaning in a .hic file. */
#ifndef HIC_GDAL_DRIVER_WRITE_GEOTIFF_PASSED_OVER_H
#define HIC_GDAL_DRIVER_WRITE_GEOTIFF_PASSED_OVER_H

#include <cpl_string.h>

#include <algorithm>
#include <initializer_list>
#include <string>

namespace hic_driver {

inline bool is_one_of(const char *word, std::initializer_list<const char *> words) {
    return std::any_of(words.begin(), words.end(),
                       [&](const char *other) { return EQUAL(word, other); });
}

/* The driver does not declare these, so GDAL itself warns of each. */
bool is_passed_over(const char *name, const char *value);

/* What to tell a user who has asked for one of TIFF's kinds of loss; else nothing. */
std::string tiff_loss_notice(CSLConstList options);

} // namespace hic_driver

#endif
