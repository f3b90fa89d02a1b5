#include "read/memory_file.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <set>
#include <utility>

namespace hic_driver {
namespace {

struct OpenMemoryFiles {
    std::mutex mutex;
    std::set<MemoryFile *> files;
};

/* Never freed, since at exit GDAL may close datasets after this plugin's statics have gone. */
OpenMemoryFiles &open_memory_files() {
    static auto *const all = new OpenMemoryFiles;
    return *all;
}

} // namespace

MemoryFile::MemoryFile(std::string path, FilePtr file, uint64_t nbytes)
    : path_(std::move(path)), nbytes_(nbytes), file_(std::move(file)) {
    const std::lock_guard lock(open_memory_files().mutex);
    open_memory_files().files.insert(this);
}

MemoryFile::~MemoryFile() {
    const std::lock_guard lock(open_memory_files().mutex);
    open_memory_files().files.erase(this);
}

bool MemoryFile::read(const hic_range &range) {
    if (file_)
        return read_at(file_.get(), range.offset, range.data, range.nbytes);
    if (range.offset > copy_.size() || range.nbytes > copy_.size() - range.offset)
        return false;
    std::memcpy(range.data, copy_.data() + range.offset, range.nbytes);
    return true;
}

bool MemoryFile::read_ranges(void *file, const hic_range *ranges, size_t count) noexcept {
    auto &self = *static_cast<MemoryFile *>(file);
    const std::lock_guard lock(self.mutex_);
    errno = 0;
    return std::all_of(ranges, ranges + count,
                       [&](const hic_range &range) { return self.read(range); });
}

/* Through its own handle, since another file may have taken the name meanwhile. */
void MemoryFile::copy() {
    const std::lock_guard lock(mutex_);
    if (!file_)
        return;
    copy_.resize(nbytes_);
    if (!read_at(file_.get(), 0, copy_.data(), copy_.size()))
        copy_.clear();
    file_.reset();
}

void MemoryFile::copy_for_readers(const std::string &path) {
    const std::lock_guard lock(open_memory_files().mutex);
    for (MemoryFile *file : open_memory_files().files)
        if (file->path_ == path)
            file->copy();
}

} // namespace hic_driver
