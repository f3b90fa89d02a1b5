/*
 * A file in /vsimem as it was when it was opened. On disk an update makes a new file, and readers
 * keep the older one. In memory it writes over the file, so they must take copies first.
 */
#ifndef HIC_GDAL_DRIVER_READ_MEMORY_FILE_H
#define HIC_GDAL_DRIVER_READ_MEMORY_FILE_H

#include "support/handles.h"

#include <mutex>
#include <string>

namespace hic_driver {

class MemoryFile {
  public:
    MemoryFile(std::string path, FilePtr file, uint64_t nbytes);
    MemoryFile(const MemoryFile &) = delete;
    MemoryFile &operator=(const MemoryFile &) = delete;
    ~MemoryFile();

    /* For hic_reader_settings, with a MemoryFile as the user. */
    static bool read_ranges(void *file, const hic_range *ranges, size_t count) noexcept;
    /* To be called before the file at this path is written over. */
    static void copy_for_readers(const std::string &path);

  private:
    bool read(const hic_range &range);
    void copy();

    const std::string path_;
    const uint64_t nbytes_;
    /* The writer may be another thread. */
    std::mutex mutex_;
    /* Null once there is a copy. */
    FilePtr file_;
    std::string copy_;
};

} // namespace hic_driver

#endif
