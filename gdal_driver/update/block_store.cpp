#include "update/block_store.h"

#include <cstring>

namespace hic_driver {

bool BlockStore::has(const Key &key) const {
    const std::lock_guard lock(mutex_);
    return entries_.count(key) != 0;
}

ScratchFile &BlockStore::file() { return file_ ? *file_ : file_.emplace(folder_); }

void BlockStore::write(const Key &key, const void *block, size_t sample_nbytes,
                       size_t sample_count) {
    const std::lock_guard lock(mutex_);
    const size_t nbytes = sample_nbytes * sample_count;
    const auto found = entries_.find(key);
    Entry entry{std::nullopt, found == entries_.end() ? std::nullopt : found->second.offset};
    if (std::memcmp(block, static_cast<const GByte *>(block) + sample_nbytes,
                    nbytes - sample_nbytes) == 0) {
        std::memcpy(entry.only_value.emplace().data(), block, sample_nbytes);
    } else {
        entry.offset = entry.offset.value_or(file_nbytes_);
        file().write(*entry.offset, block, nbytes);
        file_nbytes_ = std::max(file_nbytes_, *entry.offset + nbytes);
    }
    entries_[key] = entry;
    changed_tiles_.emplace(key.row, key.column);
}

bool BlockStore::read(const Key &key, void *block, size_t sample_nbytes, size_t sample_count) {
    const std::lock_guard lock(mutex_);
    const auto found = entries_.find(key);
    if (found == entries_.end())
        return false;
    const Entry &entry = found->second;
    if (entry.only_value)
        fill_with(*entry.only_value, block, sample_nbytes, sample_count);
    else if (entry.offset)
        file().read(*entry.offset, block, sample_nbytes * sample_count);
    return true;
}

BlockStore::Tiles BlockStore::changed_tiles() const {
    const std::lock_guard lock(mutex_);
    return changed_tiles_;
}

void BlockStore::forget_changes() {
    const std::lock_guard lock(mutex_);
    changed_tiles_.clear();
}

void BlockStore::clear() {
    const std::lock_guard lock(mutex_);
    entries_.clear();
    changed_tiles_.clear();
    file_.reset();
    file_nbytes_ = 0;
}

void fill_with(const Sample &value, void *block, size_t sample_nbytes, size_t sample_count) {
    auto *bytes = static_cast<GByte *>(block);
    const size_t nbytes = sample_nbytes * sample_count;
    std::memcpy(bytes, value.data(), sample_nbytes);
    for (size_t done = sample_nbytes; done < nbytes; done *= 2)
        std::memcpy(bytes + done, bytes, std::min(done, nbytes - done));
}

} // namespace hic_driver
