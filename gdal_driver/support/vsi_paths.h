/* What a path of GDAL's virtual file layer allows. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_VSI_PATHS_H
#define HIC_GDAL_DRIVER_SUPPORT_VSI_PATHS_H

#include "libhic/base/platform/paths.h"
#include "support/handles.h"

#include <cpl_conv.h>

#include <cstdlib>
#include <string>

namespace hic_driver {

inline bool is_in_memory(const std::string &path) { return STARTS_WITH(path.c_str(), "/vsimem/"); }

inline bool is_present(const std::string &path) {
    VSIStatBufL status;
    return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0;
}

/* Whether the operating system knows it as a regular file, or as none yet. */
inline bool is_plain_file(const std::string &path) {
    VSIStatBufL status;
    return !STARTS_WITH(path.c_str(), "/vsi") &&
           (VSIStatL(path.c_str(), &status) != 0 || VSI_ISREG(status.st_mode));
}

/* A pipe, an archive or an object store takes a file once, from start to end. */
inline bool is_written_once(const std::string &path) {
    return !is_in_memory(path) && !is_plain_file(path);
}

/* The same file, even after the program has changed its working folder. */
inline std::string absolute_path(const std::string &path) {
    const TextPtr folder(CPLIsFilenameRelative(path.c_str()) ? CPLGetCurrentDir() : nullptr);
    return folder ? folder.get() + ("/" + path) : path;
}

inline std::string temporary_folder() {
    if (const char *folder =
            CPLGetConfigOption("CPL_TMPDIR", CPLGetConfigOption("TMPDIR", nullptr)))
        return folder;
    const std::unique_ptr<char, Releaser<free>> folder(hic_temporary_folder());
    if (!folder)
        throw std::bad_alloc();
    return folder.get();
}

/* Where the temporary files of an output go. */
inline std::string scratch_folder_for(const std::string &path) {
    return is_plain_file(path) && !CPLGetConfigOption("CPL_TMPDIR", nullptr)
               ? CPLGetDirname(path.c_str())
               : temporary_folder();
}

/* A name in `folder` that no other thread or process will choose. */
inline std::string unique_path_in(const std::string &folder) {
    return folder + "/.hic" + CPLGetFilename(CPLGenerateTempFilename(""));
}

} // namespace hic_driver

#endif
