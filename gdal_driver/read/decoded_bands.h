/*
 * A tile holds all bands, so reading a cube's bands in turn would decode the cube once for each.
 * Once that begins, decoded tiles are kept in a temporary file.
 */
#ifndef HIC_GDAL_DRIVER_READ_DECODED_BANDS_H
#define HIC_GDAL_DRIVER_READ_DECODED_BANDS_H

#include "read/input.h"
#include "support/byte_buffer.h"
#include "support/scratch_file.h"

#include <map>
#include <optional>
#include <vector>

namespace hic_driver {

class DecodedBands {
  public:
    DecodedBands(Input &input, uint32_t level);

    /* Notes that these blocks are about to be decoded for some bands, of which this is the first.
     */
    void note_miss(hic_window blocks, int band, int band_count);
    bool is_in_use() const { return file_.has_value(); }
    /* As hic_reader_read, for samples. The request lists its bands and spells out its strides. */
    void read(const hic_read_request &request);

  private:
    using Corner = std::pair<uint32_t, uint32_t>;
    hic_window cell_at(uint32_t x, uint32_t y) const;
    std::optional<uint64_t> find_or_store(hic_window cell);
    void copy_out(hic_window cell, uint64_t offset, hic_window part,
                  const hic_read_request &request);

    Input &input_;
    uint32_t level_;
    hic_level_info grid_;
    size_t band_count_, sample_nbytes_;
    /* A cell is a run of tiles in a row, which is decoded at once and stored band after band. */
    uint32_t cell_width_;
    std::map<Corner, int> first_bands_; /* of the blocks that were decoded so far */
    std::map<Corner, uint64_t> offsets_;
    std::optional<ScratchFile> file_;
    uint64_t nbytes_ = 0, limit_nbytes_ = 0;
    bool is_possible_;
    ByteBuffer rows_;
};

} // namespace hic_driver

#endif
