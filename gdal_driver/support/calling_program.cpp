#include "support/calling_program.h"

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
Dl_info symbol_at(const void *address) {
    Dl_info symbol;
    return dladdr(address, &symbol) ? symbol : Dl_info{};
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
    const void *driver = symbol_at(reinterpret_cast<void *>(&symbol_at)).dli_fbase;
    const void *gdal = symbol_at(reinterpret_cast<void *>(&GDALVersionInfo)).dli_fbase;
    for (int i = 0; i < count; i++) {
        const Dl_info symbol = symbol_at(frames[i]);
        if (symbol.dli_fbase == gdal)
            names.emplace_back(symbol.dli_sname ? symbol.dli_sname : "");
        else if (symbol.dli_fbase != driver || !names.empty())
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

bool is_deleting_before_write() {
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
