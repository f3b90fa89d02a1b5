#include "deletion.h"

#include <cpl_vsi.h>

#include <dlfcn.h>
#if __has_include(<execinfo.h>)
#include <execinfo.h>
#endif

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace hic_driver {
namespace {

/*
 * Before any write, even one whose options will be refused, GDAL deletes the target by
 * way of GDALDriver::QuietDelete. This driver replaces a file only once the new one is
 * whole, so that deletion could only lose data. GDAL has no switch by which a driver can
 * decline it, and passes it no sign, so the caller is looked up on the stack. Where that
 * fails, the file is deleted as any other driver's would be.
 */
bool is_clearing_the_way() {
#if __has_include(<execinfo.h>)
    constexpr int DEPTH = 6;
    void *frames[DEPTH];
    return std::any_of(frames, frames + backtrace(frames, DEPTH), [](void *frame) {
        Dl_info caller;
        return dladdr(frame, &caller) && caller.dli_sname &&
               std::strstr(caller.dli_sname, "QuietDelete");
    });
#else
    return false;
#endif
}

} // namespace

CPLErr delete_file(const char *path) {
    if (is_clearing_the_way())
        return CE_None;
    if (VSIUnlink(path) != 0) {
        CPLError(CE_Failure, CPLE_FileIO, "cannot delete %s: %s", path, VSIStrerror(errno));
        return CE_Failure;
    }
    remove_sidecars(path);
    return CE_None;
}

void remove_sidecars(const std::string &path) {
    for (const char *suffix : {".aux.xml", ".msk"}) {
        VSIStatBufL status;
        if (VSIStatExL((path + suffix).c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0)
            VSIUnlink((path + suffix).c_str());
    }
}

} // namespace hic_driver
