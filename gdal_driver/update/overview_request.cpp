#include "update/overview_request.h"

#include "support/errors.h"
#include "write/resampling.h"

#include <algorithm>

namespace hic_driver {

std::string requested_resampling(const char *name, int level_count, const int *factors) {
    if (level_count == 0)
        throw Failure(CPLE_NotSupported, "overviews are part of a HIC file, and cannot be removed");
    if (std::any_of(factors, factors + level_count,
                    [](int factor) { return factor & (factor - 1); }))
        warn("the overviews of a HIC file have the factors 2, 4, 8 and so on, and no others");
    return EQUAL(name, "NONE") ? "" : nearest_resampling(name);
}

/*
 * A QGIS layer goes on drawing with the palette that it was styled with, so blends would show as
 * black or as holes. QGIS sets USE_RRD, to YES or NO, whenever it builds pyramids.
 */
const char *requested_overview_palette(bool changes_resampling) {
    const bool is_for_qgis_layer = CPLGetConfigOption("USE_RRD", nullptr) != nullptr;
    return CPLGetConfigOption("OVERVIEW_PALETTE",
                              is_for_qgis_layer && changes_resampling ? "KEEP" : nullptr);
}

void tell_of_overviews(const hic_file_info &info, bool is_changed) {
    if (info.level_count == 1)
        warn("a HIC file has its overviews already, and one this small needs none");
    else if (!is_changed)
        warn(std::string("a HIC file has its overviews already, here by ") + info.resampling);
}

} // namespace hic_driver
