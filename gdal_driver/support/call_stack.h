/* The calling thread's stack, where the C library can tell of it. Windows and musl cannot. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_CALL_STACK_H
#define HIC_GDAL_DRIVER_SUPPORT_CALL_STACK_H

#if __has_include(<execinfo.h>)
#include <dlfcn.h>
#include <execinfo.h>
#endif

#include <unordered_map>
#include <vector>

namespace hic_driver {

/* Each member is null where it is not known. Only exported functions are. */
struct Symbol {
    const void *library = nullptr, *function = nullptr;
    const char *name = nullptr;
};

#if __has_include(<execinfo.h>)
/*
 * dladdr scans every symbol of a library, so its answers are kept. They stay true for GDAL and the
 * driver, which are loaded for as long as this code is. Do not read the name of any other's.
 */
inline Symbol symbol_at(const void *address) {
    thread_local std::unordered_map<const void *, Symbol> known;
    if (const auto entry = known.find(address); entry != known.end())
        return entry->second;
    Dl_info found;
    if (!address || !dladdr(address, &found))
        return {};
    return known[address] = Symbol{found.dli_fbase, found.dli_saddr, found.dli_sname};
}

/* Innermost first. */
inline std::vector<void *> return_addresses(int max_count) {
    std::vector<void *> addresses(max_count);
    addresses.resize(backtrace(addresses.data(), max_count));
    return addresses;
}
#else
inline Symbol symbol_at(const void *) { return {}; }
inline std::vector<void *> return_addresses(int) { return {}; }
#endif

} // namespace hic_driver

#endif
