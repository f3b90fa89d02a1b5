/* GDAL's metadata domains as items of a hic_image, in both directions. */
#ifndef HIC_GDAL_DRIVER_METADATA_DOMAINS_H
#define HIC_GDAL_DRIVER_METADATA_DOMAINS_H

#include <gdal_priv.h>
#include <hic/hic.h>

#include <map>
#include <string>
#include <vector>

namespace hic_driver {

/* What libhic computes when writing, and what is therefore not copied from a source. */
constexpr const char *STATISTICS_KEYS[] = {"STATISTICS_MINIMUM",       "STATISTICS_MAXIMUM",
                                           "STATISTICS_MEAN",          "STATISTICS_STDDEV",
                                           "STATISTICS_VALID_PERCENT", "STATISTICS_APPROXIMATE"};

bool is_statistic(const char *key);

/* Whether a domain holds one text rather than NAME=VALUE lines. */
bool is_document(const char *domain);

/* `band` may be HIC_WHOLE_IMAGE in all of these. */
void store_metadata(GDALMajorObject &source, hic_image *image, uint32_t band);
std::map<std::string, CPLStringList> load_metadata(const hic_image *image, uint32_t band);

/* An item of HIC_DOMAIN. Null or empty text is not stored, and a missing item loads as null. */
void store_text(hic_image *image, uint32_t band, const char *key, const char *text);
const char *load_text(const hic_image *image, uint32_t band, const char *key);
/* The same for bytes, as base64. A missing item loads as empty text. */
void store_base64(hic_image *image, uint32_t band, const char *key, std::string text);
std::string load_base64(const hic_image *image, uint32_t band, const char *key);
void store_list(hic_image *image, uint32_t band, const char *key, CSLConstList list);
CPLStringList load_list(const hic_image *image, uint32_t band, const char *key);

/* The shortest text that reads back as the same number, in any locale. */
std::string text_of(double number);

} // namespace hic_driver

#endif
