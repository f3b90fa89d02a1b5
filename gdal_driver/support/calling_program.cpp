#include "support/calling_program.h"

#include <dlfcn.h>
#if __has_include(<execinfo.h>)
#include <execinfo.h>
#endif

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hic_driver {
namespace {

/* Return addresses, which are named only when needed because that is slow. */
class CallSites {
  public:
    void add(const void *address) {
        if (std::find(addresses_.begin(), addresses_.end(), address) == addresses_.end())
            addresses_[next_++ % addresses_.size()] = address;
    }

    long count_in(const void *function) const;

  private:
    std::array<const void *, 32> addresses_{};
    size_t next_ = 0;
};

thread_local CallSites asked_for_name;
thread_local std::string opened_by_translate;

/* Empty where the address is in no library. */
Dl_info symbol_at(const void *address) {
    Dl_info symbol;
    return address && dladdr(address, &symbol) ? symbol : Dl_info{};
}

long CallSites::count_in(const void *function) const {
    return std::count_if(addresses_.begin(), addresses_.end(), [&](const void *address) {
        return symbol_at(address).dli_saddr == function;
    });
}

/*
 * The unbroken chain of GDAL's functions that led to the driver, innermost first, so none
 * from beyond a program's own code. Those that GDAL does not export are left out.
 */
std::vector<Dl_info> callers_in_gdal() {
    std::vector<Dl_info> callers;
#if __has_include(<execinfo.h>)
    constexpr int DEPTH = 24;
    void *frames[DEPTH];
    const int count = backtrace(frames, DEPTH);
    const void *driver = symbol_at(reinterpret_cast<void *>(&symbol_at)).dli_fbase;
    const void *gdal = symbol_at(reinterpret_cast<void *>(&GDALVersionInfo)).dli_fbase;
    bool is_in_gdal = false;
    for (int i = 0; i < count; i++) {
        const Dl_info symbol = symbol_at(frames[i]);
        if (symbol.dli_fbase != gdal && (symbol.dli_fbase != driver || is_in_gdal))
            break;
        is_in_gdal = symbol.dli_fbase == gdal;
        if (is_in_gdal && symbol.dli_sname)
            callers.push_back(symbol);
    }
#endif
    return callers;
}

bool is_called_by(std::initializer_list<std::string_view> functions) {
    const std::vector<Dl_info> callers = callers_in_gdal();
    return std::any_of(callers.begin(), callers.end(), [&](const Dl_info &caller) {
        return std::find(functions.begin(), functions.end(), caller.dli_sname) != functions.end();
    });
}

/* The innermost caller that deletes a file in order to write it; without a name if none does. */
Dl_info writing_caller() {
    for (const Dl_info &caller : callers_in_gdal()) {
        const std::string_view name = caller.dli_sname;
        for (const char *method : {"10GDALDriver6CreateE", "10GDALDriver10CreateCopyE",
                                   "10GDALDriver24QuietDeleteForCreateCopyE"})
            if (name.find(method) != std::string_view::npos)
                return caller;
        if (name == "GDALTranslate")
            return caller;
    }
    return {};
}

bool is_translate(const Dl_info &caller) {
    return caller.dli_sname && caller.dli_sname == std::string_view("GDALTranslate");
}

} // namespace

const char *CallerNotingDriver::GetDescription() const {
    asked_for_name.add(__builtin_return_address(0));
    return GDALDriver::GetDescription();
}

void note_opening(const GDALOpenInfo &open_info) {
    if (CSLCount(open_info.papszAllowedDrivers) != 1)
        return;
    const Dl_info caller = writing_caller();
    /* It opens its source in the same way, but asks for that driver's name first. */
    if (is_translate(caller) && std::exchange(asked_for_name, {}).count_in(caller.dli_saddr) == 0)
        opened_by_translate = open_info.pszFilename;
}

void note_other_file(const GDALOpenInfo &open_info) {
    if (CSLCount(open_info.papszAllowedDrivers) == 1)
        forget_driver_callers();
}

bool is_deleting_before_own_write(const char *path) {
    const Dl_info caller = writing_caller();
    /* GDAL compares the writing driver's name with several, and asks for the source's once. */
    const bool is_own = is_translate(caller)
                            ? opened_by_translate == path
                            : caller.dli_sname && asked_for_name.count_in(caller.dli_saddr) > 1;
    forget_driver_callers();
    return is_own;
}

void forget_driver_callers() {
    asked_for_name = {};
    opened_by_translate.clear();
}

bool is_called_by_utility() {
    return is_called_by({"GDALWarp", "GDALRasterize", "GDALGrid", "GDALDEMProcessing"});
}

} // namespace hic_driver
