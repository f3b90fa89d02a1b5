/* A hic_writer on any path of GDAL's virtual file layer. Unfinished, it leaves nothing. */
#ifndef HIC_GDAL_DRIVER_WRITE_OUTPUT_H
#define HIC_GDAL_DRIVER_WRITE_OUTPUT_H

#include "support/byte_buffer.h"

#include <cpl_progress.h>

namespace hic_driver {

struct Progress {
    GDALProgressFunc report = GDALDummyProgress;
    void *data = nullptr;
};

class Output {
  public:
    Output(std::string path, const hic_image *image, const hic_options *options, Progress progress);
    Output(const Output &) = delete;
    Output &operator=(const Output &) = delete;
    ~Output();

    hic_writer *writer() const { return writer_.get(); }
    void finish();

  private:
    static bool write_bytes(void *output, const void *data, size_t nbytes) noexcept;
    static bool buffer_bytes(void *output, const void *data, size_t nbytes) noexcept;
    static bool report_progress(void *output, double fraction) noexcept;

    std::string path_;
    Progress progress_;
    /* Where the bytes go, unless libhic writes the file itself. */
    std::string stream_path_;
    FilePtr stream_;
    bool must_remove_stream_ = false;
    /* A file in memory grows here, many times faster than it would in /vsimem. */
    ByteBuffer buffer_;
    size_t buffered_nbytes_ = 0;
    WriterPtr writer_;
};

} // namespace hic_driver

#endif
