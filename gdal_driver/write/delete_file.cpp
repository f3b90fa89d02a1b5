#include "write/delete_file.h"

#include "host_common/sidecars.h"
#include "support/calling_program.h"

#include <cpl_vsi.h>

#include <cerrno>

namespace hic_driver {

CPLErr delete_file(const char *path) {
    if (is_deleting_before_write())
        return CE_None;
    if (VSIUnlink(path) != 0) {
        CPLError(CE_Failure, CPLE_FileIO, "cannot delete %s: %s", path, VSIStrerror(errno));
        return CE_Failure;
    }
    remove_sidecars(path);
    return CE_None;
}

void remove_sidecars(const std::string &path) {
    for (size_t i = 0; const char *suffix = host_sidecar_suffix(HOST_SIDECARS_ALL, i); i++) {
        VSIStatBufL status;
        if (VSIStatExL((path + suffix).c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0)
            VSIUnlink((path + suffix).c_str());
    }
}

} // namespace hic_driver
