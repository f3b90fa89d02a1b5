#include "write/resampling.h"

#include "support/gdal_versions.h"
#include "support/window.h"

#include <cmath>

namespace hic_driver {
namespace {

struct Resampling {
    const char *name, *nearest;
};

/* Those that pick one of the samples go to MODE, which invents no value either. */
constexpr Resampling RESAMPLINGS[] = {{"NEAREST", "NEAREST"},
                                      {"AVERAGE", "AVERAGE"},
                                      {"MODE", "MODE"},
                                      {"CUBIC", "CUBIC"},
                                      {"NEAR", "NEAREST"},
                                      {"NONE", "NEAREST"},
                                      {"BILINEAR", "AVERAGE"},
                                      {"GAUSS", "AVERAGE"},
                                      {"RMS", "AVERAGE"},
                                      {"SUM", "AVERAGE"},
                                      {"AVERAGE_MP", "AVERAGE"},
                                      {"AVERAGE_MAGPHASE", "AVERAGE"},
                                      {"AVERAGE_BIT2GRAYSCALE", "AVERAGE"},
                                      {"AVERAGE_BIT2GRAYSCALE_MINISWHITE", "AVERAGE"},
                                      {"CUBICSPLINE", "CUBIC"},
                                      {"CUBIC_SPLINE", "CUBIC"},
                                      {"LANCZOS", "CUBIC"},
                                      {"MIN", "MODE"},
                                      {"MAX", "MODE"},
                                      {"MED", "MODE"},
                                      {"Q1", "MODE"},
                                      {"Q3", "MODE"}};

/* Null for an unknown name. GDAL takes all that starts with NEAR for one. */
const char *find_nearest(const char *name) {
    for (const Resampling &resampling : RESAMPLINGS)
        if (EQUAL(name, resampling.name))
            return resampling.nearest;
    return STARTS_WITH_CI(name, "NEAR") ? "NEAREST" : nullptr;
}

const char *nearest_or_failure(const char *what, const char *name) {
    if (const char *nearest = find_nearest(name))
        return nearest;
    throw Failure(CPLE_IllegalArg, std::string(what) +
                                       " must be NEAREST, AVERAGE, MODE, CUBIC or another "
                                       "resampling of GDAL's, not " +
                                       name);
}

std::string substitution_notice(const char *asked, const char *taken) {
    if (EQUAL(asked, taken) || STARTS_WITH_CI(asked, "NEAR"))
        return "";
    return std::string("HIC makes these overviews with ") + taken +
           ", the nearest that it has to " + asked;
}

std::vector<double> values_of(GDALRasterBand &band, hic_window window) {
    std::vector<double> values(area_of(window));
    check(band.RasterIO(GF_Read, window.x, window.y, window.width, window.height, values.data(),
                        window.width, window.height, GDT_Float64, 0, 0));
    return values;
}

/* The pixels under a window of the overview, and one more all round for GDAL's rounding. */
hic_window window_under(hic_window window, GDALRasterBand &overview, GDALRasterBand &band) {
    const auto span = [](int64_t start, int64_t length, int64_t coarse, int64_t fine) {
        const int64_t first = std::max<int64_t>(0, start * fine / coarse - 1);
        const int64_t end = std::min(fine, (start + length) * fine / coarse + 2);
        return std::pair(static_cast<int>(first), static_cast<int>(end - first));
    };
    const auto [x, width] = span(window.x, window.width, overview.GetXSize(), band.GetXSize());
    const auto [y, height] = span(window.y, window.height, overview.GetYSize(), band.GetYSize());
    return window_of(x, y, width, height);
}

bool has_blend_in(hic_window part, GDALRasterBand &overview, GDALRasterBand &band) {
    const hic_window under = window_under(part, overview, band);
    const std::vector<double> coarse = values_of(overview, part), fine = values_of(band, under);
    const auto is_among = [&](double value, hic_window near) {
        for (uint32_t y = near.y; y < near.y + near.height; y++) {
            const double *row = &fine[size_t{y - under.y} * under.width + near.x - under.x];
            if (std::find(row, row + near.width, value) != row + near.width)
                return true;
        }
        return false;
    };
    const double *value = coarse.data();
    for (uint32_t y = part.y; y < part.y + part.height; y++)
        for (uint32_t x = part.x; x < part.x + part.width; x++, value++)
            if (!std::isnan(*value) &&
                !is_among(*value, window_under({x, y, 1, 1}, overview, band)))
                return true;
    return false;
}

/* Whether the first overview has a value that no pixel under it has. */
bool has_blends(GDALRasterBand &band) {
    constexpr int SIDE_READ_AT_ONCE = 1024;
    GDALRasterBand &overview = *band.GetOverview(0);
    const int factor =
        std::max({1, band.GetXSize() / overview.GetXSize(), band.GetYSize() / overview.GetYSize()});
    const uint32_t side = std::max(1, SIDE_READ_AT_ONCE / factor);
    bool is_found = false;
    for_each_part(
        window_of(0, 0, overview.GetXSize(), overview.GetYSize()), side, side,
        [&](hic_window part) { is_found = is_found || has_blend_in(part, overview, band); });
    return is_found;
}

/* The resampling that keeps the look of the source's overviews, or null. */
const char *inherited_resampling(GDALDataset &source, bool may_compare_pixels) {
    GDALRasterBand *band = source.GetRasterBand(1);
    /* One step only: a VRT may name itself. */
    if (GDALRasterBand *inner = only_source_of(*band))
        band = inner;
    GDALDataset *dataset = band->GetDataset();
    GDALRasterBand *overview = band->GetOverviewCount() > 0 ? band->GetOverview(0) : nullptr;
    const char *name =
        dataset ? dataset->GetMetadataItem("OVERVIEW_RESAMPLING", "IMAGE_STRUCTURE") : nullptr;
    if (name && EQUAL(dataset->GetDriverName(), "HIC"))
        return find_nearest(name);
    if (!overview)
        return nullptr;
    if (const char *later_name = overview->GetMetadataItem("RESAMPLING"))
        name = later_name;
    /* Any other format's cubic overviews become the smooth kind that costs almost nothing. */
    if (const char *nearest = name ? find_nearest(name) : nullptr)
        return EQUAL(nearest, "CUBIC") ? "AVERAGE" : nearest;
    return may_compare_pixels && has_blends(*band) ? "AVERAGE" : nullptr;
}

/* Sets `wanted`, or else the next that this image allows: a palette rules out CUBIC, say. */
const char *set_allowed(const char *wanted, const hic_image *image, hic_options *parsed) {
    for (const char *name : {wanted, EQUAL(wanted, "CUBIC") ? "AVERAGE" : wanted, "MODE"}) {
        call(hic_options_set, parsed, "OVERVIEW_RESAMPLING", name);
        if (hic_options_check(parsed, image, nullptr) == HIC_OK)
            return name;
    }
    call(hic_options_set, parsed, "OVERVIEW_RESAMPLING", "NEAREST");
    return "NEAREST";
}

} // namespace

const char *const *resampling_names() {
    static const std::vector<const char *> names = [] {
        std::vector<const char *> all;
        for (const Resampling &resampling : RESAMPLINGS)
            all.push_back(resampling.name);
        all.push_back(nullptr);
        return all;
    }();
    return names.data();
}

bool is_own_resampling(const char *name) {
    const char *nearest = find_nearest(name);
    return nearest && EQUAL(nearest, name);
}

std::string nearest_resampling(const char *name) {
    const char *nearest = nearest_or_failure("the resampling of overviews", name);
    if (const std::string notice = substitution_notice(name, nearest); !notice.empty())
        warn(notice);
    return nearest;
}

std::string choose_resampling(CSLConstList options, GDALDataset &source, const hic_image *image,
                              hic_options *parsed) {
    for (const char *option : {"OVERVIEW_RESAMPLING", "RESAMPLING"}) {
        const char *asked = CSLFetchNameValue(options, option);
        if (!asked)
            continue;
        /* Our own option with a value of its own is libhic's to take or refuse. */
        if (!EQUAL(option, "RESAMPLING") && is_own_resampling(asked))
            return "";
        return substitution_notice(asked,
                                   set_allowed(nearest_or_failure(option, asked), image, parsed));
    }
    const char *overviews = CSLFetchNameValueDef(options, "OVERVIEWS", "AUTO");
    if (EQUAL(overviews, "NONE"))
        return "OVERVIEWS=NONE: a HIC file always has overviews, at almost no cost";
    if (EQUAL(overviews, "IGNORE_EXISTING"))
        return "";
    if (const char *inherited =
            inherited_resampling(source, EQUAL(overviews, "FORCE_USE_EXISTING") ||
                                             CPLFetchBool(options, "COPY_SRC_OVERVIEWS", false)))
        set_allowed(inherited, image, parsed);
    return "";
}

} // namespace hic_driver
