/* A hic_reader on a file of GDAL's virtual file layer. */
#ifndef HIC_GDAL_DRIVER_READ_INPUT_H
#define HIC_GDAL_DRIVER_READ_INPUT_H

#include "support/handles.h"

#include <gdal_priv.h>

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

  private:
    bool read_sequentially(const hic_range *ranges, size_t count);
    static bool read_ranges(void *input, const hic_range *ranges, size_t count) noexcept;

    bool is_remote_;
    FilePtr file_;
    ReaderPtr reader_;
    hic_file_info info_{};
};

} // namespace hic_driver

#endif
