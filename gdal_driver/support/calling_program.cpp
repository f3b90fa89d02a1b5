#include "support/calling_program.h"

#include "support/call_stack.h"
#include "support/compilers.h"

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

long CallSites::count_in(const void *function) const {
    return std::count_if(addresses_.begin(), addresses_.end(), [&](const void *address) {
        return symbol_at(address).function == function;
    });
}

/*
 * The unbroken chain of GDAL's functions that led to the driver, innermost first, so none
 * from beyond a program's own code. Those that GDAL does not export are left out.
 */
std::vector<Symbol> callers_in_gdal() {
    std::vector<Symbol> callers;
    constexpr int DEPTH = 25;
    const void *driver = symbol_at(reinterpret_cast<void *>(&symbol_at)).library;
    const void *gdal = symbol_at(reinterpret_cast<void *>(&GDALVersionInfo)).library;
    bool is_in_gdal = false;
    for (const void *address : return_addresses(DEPTH)) {
        const Symbol symbol = symbol_at(address);
        if (symbol.library != gdal && (symbol.library != driver || is_in_gdal))
            break;
        is_in_gdal = symbol.library == gdal;
        if (is_in_gdal && symbol.name)
            callers.push_back(symbol);
    }
    return callers;
}

bool is_called_by(std::initializer_list<std::string_view> functions) {
    const std::vector<Symbol> callers = callers_in_gdal();
    return std::any_of(callers.begin(), callers.end(), [&](const Symbol &caller) {
        return std::find(functions.begin(), functions.end(), caller.name) != functions.end();
    });
}

/* The innermost caller that deletes a file in order to write it; without a name if none does. */
Symbol writing_caller() {
    for (const Symbol &caller : callers_in_gdal()) {
        const std::string_view name = caller.name;
        for (const char *method : {"10GDALDriver6CreateE", "10GDALDriver10CreateCopyE",
                                   "10GDALDriver24QuietDeleteForCreateCopyE"})
            if (name.find(method) != std::string_view::npos)
                return caller;
        if (name == "GDALTranslate")
            return caller;
    }
    return {};
}

bool is_translate(const Symbol &caller) {
    return caller.name && caller.name == std::string_view("GDALTranslate");
}

} // namespace

const char *CallerNotingDriver::GetDescription() const {
    asked_for_name.add(HIC_RETURN_ADDRESS());
    return GDALDriver::GetDescription();
}

void note_opening(const GDALOpenInfo &open_info) {
    if (CSLCount(open_info.papszAllowedDrivers) != 1)
        return;
    const Symbol caller = writing_caller();
    /* It opens its source in the same way, but asks for that driver's name first. */
    if (is_translate(caller) && std::exchange(asked_for_name, {}).count_in(caller.function) == 0)
        opened_by_translate = open_info.pszFilename;
}

void note_other_file(const GDALOpenInfo &open_info) {
    if (CSLCount(open_info.papszAllowedDrivers) == 1)
        forget_driver_callers();
}

bool is_deleting_before_own_write(const char *path) {
    const Symbol caller = writing_caller();
    /* GDAL compares the writing driver's name with several, and asks for the source's once. */
    const bool is_own = is_translate(caller)
                            ? opened_by_translate == path
                            : caller.name && asked_for_name.count_in(caller.function) > 1;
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
