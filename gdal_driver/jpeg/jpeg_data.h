/* The JPEG data behind a dataset: a JPEG, GeoTIFF or HIC file, or a VRT's window of one. */
#ifndef HIC_GDAL_DRIVER_JPEG_JPEG_DATA_H
#define HIC_GDAL_DRIVER_JPEG_JPEG_DATA_H

#include "support/handles.h"

#include <gdal_priv.h>

namespace hic_driver {

/* Must last as long as tiles are written. */
class JpegData {
  public:
    /* Tells the writer of any that it finds. libhic checks them against the pixels. */
    JpegData(GDALDataset &dataset, hic_writer *writer);
    JpegData(const JpegData &) = delete;
    JpegData &operator=(const JpegData &) = delete;

  private:
    bool find_picture(GDALDataset &dataset, hic_jpeg_source &source);
    bool open_file(hic_jpeg_source &source);
    void describe_parts(hic_jpeg_source &source);
    static bool read_file(void *data, uint64_t offset, void *bytes, size_t nbytes) noexcept;
    static bool locate_part(void *data, uint32_t band, uint32_t column, uint32_t row,
                            uint64_t *offset, uint64_t *nbytes) noexcept;

    GDALDataset *picture_ = nullptr;
    GDALDatasetUniquePtr reopened_;
    FilePtr file_;
    std::unique_ptr<GByte, Releaser<VSIFree>> tables_;
};

} // namespace hic_driver

#endif
