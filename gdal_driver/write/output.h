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
    /* With `updated`, the writer changes that file, as hic_writer_update says. */
    Output(std::string path, const hic_image *image, const hic_options *options, Progress progress,
           hic_reader *updated = nullptr);
    Output(const Output &) = delete;
    Output &operator=(const Output &) = delete;
    ~Output();

    hic_writer *writer() const { return writer_.get(); }
    /* Takes a .hic file in /vsimem for an earlier state of this one, as an update does. */
    void continue_file() { continues_file_ = true; }
    /* Does all that can be done without touching the path. */
    void prepare();
    void finish();

  private:
    static bool write_bytes(void *output, const void *data, size_t nbytes) noexcept;
    static bool buffer_bytes(void *output, const void *data, size_t nbytes) noexcept;
    static bool report_progress(void *output, double fraction) noexcept;
    void call_writer(hic_status (*step)(hic_writer *, hic_error *));
    void close_stream();
    bool overwrite_in_memory();
    void replace_in_memory();

    std::string path_;
    Progress progress_;
    enum class Target { plain_file, memory, stream } target_ = Target::stream;
    bool continues_file_;
    FilePtr stream_;
    bool must_remove_stream_ = false;
    /* A file in memory grows here, many times faster than it would in /vsimem. */
    ByteBuffer buffer_;
    size_t buffered_nbytes_ = 0;
    WriterPtr writer_;
};

/* Throws where it is known already that no file can be made at this path. */
void check_writable(const std::string &path);

} // namespace hic_driver

#endif
