#include "callers.h"

#include <gdal.h>

#include <dlfcn.h>
#if __has_include(<execinfo.h>)
#include <execinfo.h>
#endif

#include <algorithm>
#include <string_view>
#include <vector>

namespace hic_driver {
namespace {

/* Empty where the address is in no library. */
Dl_info place_of(const void *address) {
    Dl_info place;
    return dladdr(address, &place) ? place : Dl_info{};
}

/*
 * The unbroken chain of GDAL's functions that led to the driver, innermost first, so none
 * from beyond a program's own code. A function that GDAL does not export has no name.
 */
std::vector<std::string_view> callers_in_gdal() {
    std::vector<std::string_view> names;
#if __has_include(<execinfo.h>)
    constexpr int DEPTH = 24;
    void *frames[DEPTH];
    const int count = backtrace(frames, DEPTH);
    const void *driver = place_of(reinterpret_cast<void *>(&place_of)).dli_fbase;
    const void *gdal = place_of(reinterpret_cast<void *>(&GDALVersionInfo)).dli_fbase;
    for (int i = 0; i < count; i++) {
        const Dl_info place = place_of(frames[i]);
        if (place.dli_fbase == gdal)
            names.emplace_back(place.dli_sname ? place.dli_sname : "");
        else if (place.dli_fbase != driver || !names.empty())
            break;
    }
#endif
    return names;
}

bool is_called_by(std::initializer_list<std::string_view> functions) {
    const std::vector<std::string_view> names = callers_in_gdal();
    return std::find_first_of(names.begin(), names.end(), functions.begin(), functions.end()) !=
           names.end();
}

} // namespace

bool is_clearing_the_way() {
    const std::vector<std::string_view> names = callers_in_gdal();
    /* The outermost is the one that the program has called. */
    return !names.empty() && std::any_of(names.begin(), names.end() - 1, [](std::string_view name) {
        return name.find("GDALDriver11QuietDelete") != std::string_view::npos;
    });
}

bool is_called_by_utility() {
    return is_called_by({"GDALWarp", "GDALRasterize", "GDALGrid", "GDALDEMProcessing"});
}

bool is_called_by_warp() { return is_called_by({"GDALWarp"}); }

} // namespace hic_driver
