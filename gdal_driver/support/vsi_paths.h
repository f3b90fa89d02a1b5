/* What a path of GDAL's virtual file layer allows. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_VSI_PATHS_H
#define HIC_GDAL_DRIVER_SUPPORT_VSI_PATHS_H

#include "support/handles.h"

#include <cpl_conv.h>

#include <string>

namespace hic_driver {

inline bool is_in_memory(const std::string &path) { return STARTS_WITH(path.c_str(), "/vsimem/"); }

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

/* Where the temporary files of an output go. */
inline std::string scratch_folder_for(const std::string &path) {
    if (const char *folder = CPLGetConfigOption("CPL_TMPDIR", nullptr))
        return folder;
    return is_plain_file(path) ? CPLGetDirname(path.c_str()) : CPLGetConfigOption("TMPDIR", "/tmp");
}

/* A name in `folder` that no other thread or process will choose. */
inline std::string unique_path_in(const std::string &folder) {
    return folder + "/.hic" + CPLGetFilename(CPLGenerateTempFilename(""));
}

} // namespace hic_driver

#endif
