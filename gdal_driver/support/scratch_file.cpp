#include "support/scratch_file.h"

#include "support/vsi_paths.h"

#include <cpl_string.h>

#include <cerrno>

namespace hic_driver {

ScratchFile::ScratchFile(std::string folder) : folder_(std::move(folder)) {
    std::string path = unique_path_in(folder_);
    file_.reset(VSIFOpenL(path.c_str(), "w+b"));
    if (!file_)
        fail("create");
    if (VSIUnlink(path.c_str()) != 0)
        lingering_path_ = std::move(path);
}

ScratchFile::~ScratchFile() {
    file_.reset();
    if (!lingering_path_.empty())
        VSIUnlink(lingering_path_.c_str());
}

void ScratchFile::write(uint64_t offset, const void *data, size_t nbytes) {
    if (VSIFSeekL(file_.get(), offset, SEEK_SET) != 0 ||
        VSIFWriteL(data, 1, nbytes, file_.get()) != nbytes || VSIFFlushL(file_.get()) != 0)
        fail("write");
}

void ScratchFile::read(uint64_t offset, void *data, size_t nbytes) {
    if (!read_at(file_.get(), offset, data, nbytes))
        fail("read");
}

void ScratchFile::fail(const char *action) const {
    throw Failure(CPLE_FileIO, CPLSPrintf("cannot %s a temporary file in %s: %s", action,
                                          folder_.c_str(), VSIStrerror(errno)));
}

void check_folder_of(const char *path, uint64_t nbytes) {
    if (!is_plain_file(path))
        return;
    const std::string folder = CPLGetDirname(path);
    /* The last byte alone meets a quota that is used up, or a limit on the size of files. */
    ScratchFile(folder).write(nbytes - 1, "", 1);
    /* Some network file systems report no room at all, and yet took that byte. */
    const GIntBig free_nbytes = VSIGetDiskFreeSpace(folder.c_str());
    if (free_nbytes > 0 && static_cast<uint64_t>(free_nbytes) < nbytes)
        throw Failure(CPLE_FileIO,
                      "cannot write " + std::string(path) + ": " + VSIStrerror(ENOSPC));
}

} // namespace hic_driver
