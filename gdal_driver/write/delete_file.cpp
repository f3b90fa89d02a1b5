#include "write/delete_file.h"

#include "host_common/sidecars.h"
#include "support/calling_program.h"
#include "support/vsi_paths.h"

#include <algorithm>
#include <cerrno>

namespace hic_driver {
namespace {

std::vector<std::string> suffixed_sidecars_of(const std::string &path) {
    std::vector<std::string> found;
    for (size_t i = 0; const char *suffix = host_sidecar_suffix(HOST_SIDECARS_ALL, i); i++)
        if (is_present(path + suffix))
            found.push_back(path + suffix);
    return found;
}

/* A world file, say, where the .hic file at `path` takes its georeferencing from one. */
CPLStringList files_used_by(const std::string &path) {
    const QuietErrors quiet;
    const char *const drivers[] = {"HIC", nullptr};
    const GDALDatasetUniquePtr file(
        is_present(path) ? GDALDataset::Open(path.c_str(), GDAL_OF_RASTER, drivers) : nullptr);
    return CPLStringList(file ? file->GetFileList() : nullptr);
}

bool uses_file(GDALDataset &dataset, const char *path) {
    const CPLStringList files(dataset.GetFileList());
    for (int i = 0; i < files.size(); i++)
        if (EQUAL(CPLGetFilename(files[i]), CPLGetFilename(path)))
            return true;
    return false;
}

} // namespace

CPLErr delete_file(const char *path) {
    if (is_deleting_before_own_write(path))
        return CE_None;
    return guarded([path] {
        const std::vector<std::string> sidecars = sidecars_of(path);
        if (VSIUnlink(path) != 0)
            throw Failure(CPLE_FileIO,
                          CPLSPrintf("cannot delete %s: %s", path, VSIStrerror(errno)));
        remove_files(sidecars);
    });
}

std::vector<std::string> sidecars_of(const std::string &path, GDALDataset *spared) {
    /* A pipe has none, and nothing can be removed from an archive. */
    if (is_written_once(path) && VSIIsLocal(path.c_str()))
        return {};
    std::vector<std::string> found = suffixed_sidecars_of(path);
    const CPLStringList used = files_used_by(path);
    /* The first is the file itself. */
    for (int i = 1; i < used.size(); i++)
        if (std::find(found.begin(), found.end(), used[i]) == found.end() &&
            !(spared && uses_file(*spared, used[i])))
            found.emplace_back(used[i]);
    return found;
}

void remove_files(const std::vector<std::string> &paths) {
    for (const std::string &path : paths)
        if (VSIUnlink(path.c_str()) != 0 && is_present(path))
            warn("cannot remove " + path + ", which GDAL will apply to any file in its place");
}

void remove_sidecars(const std::string &path) { remove_files(suffixed_sidecars_of(path)); }

} // namespace hic_driver
