/* A hic_reader on a file of GDAL's virtual file layer. */
#ifndef HIC_GDAL_DRIVER_READ_INPUT_H
#define HIC_GDAL_DRIVER_READ_INPUT_H

#include "read/memory_file.h"
#include "read/virtual_lock.h"
#include "support/handles.h"

#include <gdal_priv.h>

#include <optional>

namespace hic_driver {

class Input {
  public:
    /* Takes over the file that GDAL has opened. */
    explicit Input(GDALOpenInfo &open_info);
    Input(const Input &) = delete;
    Input &operator=(const Input &) = delete;

    hic_reader *reader() const { return reader_.get(); }
    const hic_image *image() const { return hic_reader_image(reader_.get()); }
    const hic_file_info &info() const { return info_; }
    hic_level_info level(uint32_t index) const;
    /* Whether each read is a request over a network. */
    bool is_remote() const { return is_remote_; }
    bool is_for_update() const { return is_for_update_; }
    const std::string &path() const { return path_; }

    /* For an update. Throws where another writer is changing the file, or has changed it. */
    void lock();
    /* Follows the writing of an update. */
    void note_change(bool has_pixels) {
        has_updated_pixels_ = has_updated_pixels_ || has_pixels;
        if (virtual_lock_)
            virtual_lock_->note_change();
    }
    bool has_updated_pixels() const { return has_updated_pixels_; }
    /* Goes on with the file that has replaced this one, without the lock. */
    void reopen();

  private:
    void open(const char *name);
    bool read_sequentially(const hic_range *ranges, size_t count);
    bool read_from_server(const hic_range *ranges, size_t count);
    static bool read_ranges(void *input, const hic_range *ranges, size_t count) noexcept;
    static void clear_gdal_cache(void *input) noexcept;

    std::string path_;
    bool is_remote_, is_for_update_, has_updated_pixels_ = false;
    /* Once the header is read. Until then GDAL's cache serves, and makes opening again free. */
    bool asks_server_ = false;
    uint32_t thread_count_;
    FilePtr file_;
    /* The whole file, where writing the new one destroys the old one at once. */
    std::unique_ptr<GByte, Releaser<VSIFree>> bytes_;
    std::unique_ptr<MemoryFile> memory_file_;
    std::optional<VirtualLock> virtual_lock_;
    ReaderPtr reader_;
    hic_file_info info_{};
};

} // namespace hic_driver

#endif
