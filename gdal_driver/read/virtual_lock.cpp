#include "read/virtual_lock.h"

#include "support/handles.h"

#include <atomic>
#include <map>
#include <mutex>

namespace hic_driver {

struct VirtualLock::Shared {
    std::atomic<const VirtualLock *> holder{nullptr};
    std::atomic<uint64_t> change_count{0};
};

VirtualLock::VirtualLock(std::string path) : path_(std::move(path)), start_(read_start()) {
    static std::mutex mutex;
    static std::map<std::string, std::weak_ptr<Shared>> by_path;
    const std::lock_guard lock(mutex);
    for (auto entry = by_path.begin(); entry != by_path.end();)
        entry = entry->second.expired() ? by_path.erase(entry) : std::next(entry);
    shared_ = by_path[path_].lock();
    if (!shared_)
        by_path[path_] = shared_ = std::make_shared<Shared>();
    change_count_ = shared_->change_count;
}

VirtualLock::~VirtualLock() {
    const VirtualLock *self = this;
    shared_->holder.compare_exchange_strong(self, nullptr);
}

std::string VirtualLock::read_start() const {
    constexpr size_t START_NBYTES = 64 << 10;
    const FilePtr file(VSIFOpenL(path_.c_str(), "rb"));
    if (!file)
        return "";
    std::string start(START_NBYTES, '\0');
    start.resize(VSIFReadL(start.data(), 1, start.size(), file.get()));
    return VSIFSeekL(file.get(), 0, SEEK_END) == 0 ? start + std::to_string(VSIFTellL(file.get()))
                                                   : "";
}

void VirtualLock::take() {
    if (change_count_ != shared_->change_count || read_start() != start_)
        throw Failure(CPLE_AppDefined,
                      path_ + " has been changed by another writer since it was opened");
    const VirtualLock *holder = nullptr;
    if (!shared_->holder.compare_exchange_strong(holder, this) && holder != this)
        throw Failure(CPLE_AppDefined, path_ + " is being changed by another writer");
}

void VirtualLock::note_change() { shared_->change_count++; }

} // namespace hic_driver
