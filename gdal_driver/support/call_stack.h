/* The calling thread's stack, where the C library can tell of it. Windows and musl cannot. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_CALL_STACK_H
#define HIC_GDAL_DRIVER_SUPPORT_CALL_STACK_H

#if __has_include(<execinfo.h>)
#include <dlfcn.h>
#include <execinfo.h>
#endif

#include <vector>

namespace hic_driver {

/* Each member is null where it is not known. Only exported functions are. */
struct Symbol {
    const void *library = nullptr, *function = nullptr;
    const char *name = nullptr;
};

#if __has_include(<execinfo.h>)
inline Symbol symbol_at(const void *address) {
    Dl_info found;
    return address && dladdr(address, &found)
               ? Symbol{found.dli_fbase, found.dli_saddr, found.dli_sname}
               : Symbol{};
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
