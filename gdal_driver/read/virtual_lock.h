/* What hic_reader_lock does, for a file that only GDAL's virtual file layer knows. */
#ifndef HIC_GDAL_DRIVER_READ_VIRTUAL_LOCK_H
#define HIC_GDAL_DRIVER_READ_VIRTUAL_LOCK_H

#include <cstdint>
#include <memory>
#include <string>

namespace hic_driver {

class VirtualLock {
  public:
    /* Notes the file as it is now. */
    explicit VirtualLock(std::string path);
    VirtualLock(const VirtualLock &) = delete;
    VirtualLock &operator=(const VirtualLock &) = delete;
    ~VirtualLock();

    /* Throws where another has the lock, or the file has changed. It may be called again. */
    void take();
    /* Tells the others that the file has changed. */
    void note_change();

  private:
    struct Shared;
    std::string read_start() const;

    std::string path_;
    /* A change by some other writer than an update shows in the header and the size. */
    std::string start_;
    std::shared_ptr<Shared> shared_;
    uint64_t change_count_ = 0;
};

} // namespace hic_driver

#endif
