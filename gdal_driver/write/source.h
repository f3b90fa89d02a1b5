/* The samples, masks and object of a dataset that is being written as HIC. */
#ifndef HIC_GDAL_DRIVER_WRITE_SOURCE_H
#define HIC_GDAL_DRIVER_WRITE_SOURCE_H

#include "support/byte_buffer.h"
#include "write/object_mask.h"

#include <vector>

namespace hic_driver {

class Source {
  public:
    /* `object` may be null. */
    Source(GDALDataset &dataset, std::unique_ptr<ObjectMask> object);

    /* Makes `read` fit the samples into so many bits, as GeoTIFF's NBITS does. 0 leaves them. */
    void limit_bits(int bits) { bits_ = bits; }

    hic_window extent() const;
    /* The size of the blocks that the dataset is stored in, at 0, 0. */
    hic_window block() const;
    /* Of all bands, masks and the object together. */
    size_t pixel_nbytes() const;

    /* Each gives buffers that last until the next call; only `read` fills them. */
    hic_write_request buffers_for(hic_window window);
    hic_write_request read(hic_window window);
    /* The buffers of a request, one for each band, mask and object. */
    std::vector<hic_buffer> planes_of(const hic_write_request &request) const;

    enum class Coverage { empty, partly_empty, data };
    /* Empty is what reads the same as a tile that was never written. */
    Coverage coverage_of(hic_window window);
    /* Frees the blocks that GDAL has cached, unless they may hold changes. */
    void drop_cached_blocks();

  private:
    size_t sample_nbytes() const;
    void read_samples(hic_window window, void *samples);
    void fit_into_bits(void *samples, size_t count);

    GDALDataset &dataset_;
    std::vector<GDALRasterBand *> masks_;
    std::unique_ptr<ObjectMask> object_;
    ByteBuffer bytes_, float16_bytes_;
    int bits_ = 0;
    bool has_clipped_ = false;
};

} // namespace hic_driver

#endif
