/*
 * The pixels of one level of the pyramid, as a dataset. A level's samples are one
 * such dataset and its masks another, so that all bands of a dataset decode together.
 */
#ifndef HIC_GDAL_DRIVER_READ_LEVEL_H
#define HIC_GDAL_DRIVER_READ_LEVEL_H

#include "read/decoded_bands.h"
#include "support/gdal_versions.h"

#include <vector>

namespace hic_driver {

enum class Layer { samples, masks };

/* The arguments of a read through RasterIO. Bands are counted from 1. */
struct PixelRequest {
    hic_window window;
    int buffer_width, buffer_height;
    hic_buffer buffer;
    GDALDataType type;
    const int *bands;
    int band_count;
    GDALRasterIOExtraArg *extra;
};

class LevelDataset : public GDALPamDataset {
  public:
    /* The caller adds the bands. */
    LevelDataset(std::shared_ptr<Input> input, uint32_t level, Layer layer);
    using GDALPamDataset::SetBand;

    Input &input() const { return *input_; }
    uint32_t level() const { return level_; }
    Layer layer() const { return layer_; }
    uint32_t block_size() const { return block_size_; }
    GDALDataType sample_type() const { return sample_type_; }

    /*
     * Decodes a large request straight into its buffer, and returns true. For any other
     * it fills the block cache as far as is useful, and returns false.
     */
    bool read_window(const PixelRequest &request);
    /* Decodes a block of one band, and leaves in the cache what was decoded with it. */
    void read_block(int band, int column, int row, void *block);
    void prefetch(hic_window window);
    bool is_absent(uint32_t column, uint32_t row);
    /* Answers a write. Throws, but for an overview of a file that is open for update. */
    void pass_over_write();

    CPLErr AdviseRead(int x, int y, int width, int height, int buffer_width, int buffer_height,
                      GDALDataType type, int band_count, int *bands, Lines options) override;

  protected:
    CPLErr IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void *data,
                     int buffer_width, int buffer_height, GDALDataType type, int band_count,
                     BandMap bands, GSpacing pixel_stride, GSpacing row_stride,
                     GSpacing band_stride, GDALRasterIOExtraArg *extra) override;

    std::shared_ptr<Input> input_;

  private:
    size_t sample_nbytes() const { return GDALGetDataTypeSizeBytes(sample_type_); }
    hic_window pixels_of(hic_window blocks) const;
    /* Counted from 0, in rising order. */
    using Bands = std::vector<uint32_t>;
    Bands bands_decoded_with(const int *numbers, int count) const;
    bool fits_in_cache(hic_window blocks, const Bands &bands) const;
    hic_window uncached_blocks(const PixelRequest &request);

    void decode(hic_window window, hic_buffer buffer, const std::vector<uint32_t> &bands,
                GDALRasterIOExtraArg *extra = nullptr);
    template <typename Take>
    void decode_in_chunks(hic_window window, const Bands &bands, Take take);
    void decode_into_buffer(const PixelRequest &request);
    void decode_into_cache(hic_window blocks, const Bands &bands);
    void copy_to_block(hic_buffer decoded, hic_window pixels, void *block) const;
    void add_to_cache(int band, hic_buffer decoded, hic_window pixels);

    uint32_t level_;
    Layer layer_;
    uint32_t block_size_;
    GDALDataType stored_type_, sample_type_;
    DecodedBands decoded_bands_;
    bool must_warn_of_write_ = true;
};

class LevelBand : public GDALPamRasterBand {
  public:
    LevelBand(LevelDataset &level, int number);
    using GDALPamRasterBand::InvalidateMaskBand;

    CPLErr AdviseRead(int x, int y, int width, int height, int buffer_width, int buffer_height,
                      GDALDataType type, Lines options) override;

  protected:
    LevelDataset &level() const { return static_cast<LevelDataset &>(*poDS); }

    CPLErr IReadBlock(int column, int row, void *block) override;
    CPLErr IWriteBlock(int column, int row, void *block) override;
    CPLErr IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void *data,
                     int buffer_width, int buffer_height, GDALDataType type, GSpacing pixel_stride,
                     GSpacing row_stride, GDALRasterIOExtraArg *extra) override;
};

} // namespace hic_driver

#endif
