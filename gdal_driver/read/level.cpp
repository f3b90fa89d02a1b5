#include "read/level.h"

#include "metadata/data_types.h"
#include "metadata/float16.h"
#include "support/byte_buffer.h"
#include "support/window.h"

#include <cstring>
#include <utility>

namespace hic_driver {
namespace {

/* The most that is decoded at once on the way to the cache or to another sample type. */
constexpr uint64_t DECODE_CHUNK_NBYTES = uint64_t{16} << 20;

bool is_resampled(const PixelRequest &request) {
    const hic_window window = request.window;
    const GDALRasterIOExtraArg &extra = *request.extra;
    if (window.width != static_cast<uint32_t>(request.buffer_width) ||
        window.height != static_cast<uint32_t>(request.buffer_height))
        return true;
    return extra.bFloatingPointWindowValidity &&
           (extra.dfXOff != window.x || extra.dfYOff != window.y || extra.dfXSize != window.width ||
            extra.dfYSize != window.height);
}

bool report_progress(void *user, double fraction) {
    const auto *extra = static_cast<GDALRasterIOExtraArg *>(user);
    return !extra || !extra->pfnProgress || extra->pfnProgress(fraction, "", extra->pProgressData);
}

int position_in(const std::vector<uint32_t> &bands, int number) {
    const auto found = std::lower_bound(bands.begin(), bands.end(), uint32_t(number - 1));
    return static_cast<int>(found - bands.begin());
}

bool is_cached(GDALRasterBand &band, uint32_t column, uint32_t row) {
    GDALRasterBlock *block = band.TryGetLockedBlockRef(column, row);
    if (block)
        block->DropLock();
    return block != nullptr;
}

} // namespace

LevelDataset::LevelDataset(std::shared_ptr<Input> input, uint32_t level, Layer layer)
    : input_(std::move(input)), level_(level), layer_(layer), stored_type_(GDT_Byte),
      sample_type_(GDT_Byte), decoded_bands_(*input_, level) {
    if (layer == Layer::samples) {
        stored_type_ = gdal_type_of(hic_image_sample_type(input_->image()));
        sample_type_ = shown_type_of(input_->image(), input_->info().is_lossy);
    }
    if (input_->is_for_update() && level > 0)
        eAccess = GA_Update;
    const hic_level_info info = input_->level(level);
    nRasterXSize = static_cast<int>(info.width);
    nRasterYSize = static_cast<int>(info.height);
    block_size_ = info.tile_span;
}

hic_window LevelDataset::pixels_of(hic_window blocks) const {
    return intersection_of({blocks.x * block_size_, blocks.y * block_size_,
                            blocks.width * block_size_, blocks.height * block_size_},
                           window_of(0, 0, nRasterXSize, nRasterYSize));
}

/* A tile holds all bands, unless the file stores them apart. */
LevelDataset::Bands LevelDataset::bands_decoded_with(const int *numbers, int count) const {
    const bool are_apart = layer_ == Layer::samples &&
                           (input_->info().stores_bands_apart || decoded_bands_.is_in_use());
    Bands bands(are_apart ? count : nBands);
    for (size_t i = 0; i < bands.size(); i++)
        bands[i] = are_apart ? numbers[i] - 1 : i;
    std::sort(bands.begin(), bands.end());
    bands.erase(std::unique(bands.begin(), bands.end()), bands.end());
    return bands;
}

bool LevelDataset::fits_in_cache(hic_window blocks, const Bands &bands) const {
    const uint64_t block_nbytes =
        uint64_t{block_size_} * block_size_ * bands.size() * sample_nbytes();
    return area_of(blocks) <= static_cast<uint64_t>(GDALGetCacheMax64()) / 4 * 3 / block_nbytes;
}

/* The smallest window of blocks that holds all that the request needs and the cache lacks. */
hic_window LevelDataset::uncached_blocks(const PixelRequest &request) {
    const hic_window blocks = cells_of(request.window, block_size_, block_size_);
    uint32_t left = UINT32_MAX, top = UINT32_MAX, right = 0, bottom = 0;
    for_each_part(blocks, 1, 1, [&](hic_window block) {
        if (std::all_of(request.bands, request.bands + request.band_count, [&](int band) {
                return is_cached(*papoBands[band - 1], block.x, block.y);
            }))
            return;
        left = std::min(left, block.x);
        top = std::min(top, block.y);
        right = std::max(right, block.x + 1);
        bottom = std::max(bottom, block.y + 1);
    });
    return right == 0 ? hic_window{} : hic_window{left, top, right - left, bottom - top};
}

bool LevelDataset::read_window(const PixelRequest &request) {
    const hic_window blocks = cells_of(request.window, block_size_, block_size_);
    Bands bands = bands_decoded_with(request.bands, request.band_count);
    const bool can_cache = fits_in_cache(blocks, bands);
    const hic_window missing = can_cache ? uncached_blocks(request) : blocks;
    if (area_of(missing) == 0)
        return false;
    if (layer_ == Layer::samples) {
        decoded_bands_.note_miss(missing, request.bands[0], request.band_count);
        bands = bands_decoded_with(request.bands, request.band_count);
    }

    /* A request that leaves little of its blocks over gives the cache nothing worth keeping. */
    const bool uses_its_blocks = static_cast<size_t>(request.band_count) >= bands.size() &&
                                 area_of(missing) == area_of(blocks) &&
                                 area_of(request.window) >= area_of(pixels_of(blocks)) / 4 * 3;
    if (!is_resampled(request) && (uses_its_blocks || !can_cache)) {
        decode_into_buffer(request);
        return true;
    }
    if (can_cache)
        decode_into_cache(missing, bands);
    return false;
}

void LevelDataset::decode(hic_window window, hic_buffer buffer, const std::vector<uint32_t> &bands,
                          GDALRasterIOExtraArg *extra) {
    HIC_STRUCT(hic_read_request, request);
    request.level = level_;
    request.window = window;
    (layer_ == Layer::masks ? request.masks : request.samples) = buffer;
    if (layer_ == Layer::samples) {
        request.bands = bands.data();
        request.band_count = static_cast<uint32_t>(bands.size());
    }
    request.progress = report_progress;
    request.user = extra;
    if (decoded_bands_.is_in_use())
        decoded_bands_.read(request);
    else
        call(hic_reader_read, input_->reader(), &request);
}

/* Hands `take` those bands of each part. The parts are cut along the edges of blocks. */
template <typename Take>
void LevelDataset::decode_in_chunks(hic_window window, const Bands &bands, Take take) {
    const size_t pixel_nbytes = bands.size() * sample_nbytes();
    const auto block_count = static_cast<uint32_t>(
        std::max<uint64_t>(1, DECODE_CHUNK_NBYTES / pixel_nbytes / block_size_ / block_size_));
    const hic_window blocks = cells_of(window, block_size_, block_size_);
    const uint32_t columns = std::min(blocks.width, block_count);
    ByteBuffer bytes, stored_bytes;
    for_each_part(
        {0, 0, blocks.width, blocks.height}, columns, block_count / columns, [&](hic_window group) {
            group.x += blocks.x;
            group.y += blocks.y;
            const hic_window part = intersection_of(window, pixels_of(group));
            const hic_buffer decoded =
                packed_buffer(bytes.reserve(area_of(part) * pixel_nbytes), part, sample_nbytes());
            if (stored_type_ == sample_type_) {
                decode(part, decoded, bands);
            } else {
                const uint64_t count = area_of(part) * bands.size();
                const int stored_nbytes = GDALGetDataTypeSizeBytes(stored_type_);
                GByte *stored = stored_bytes.reserve(count * stored_nbytes);
                decode(part, packed_buffer(stored, part, stored_nbytes), bands);
                narrow_to_float16(stored, decoded.data, count * sample_nbytes());
            }
            take(part, decoded);
        });
}

void LevelDataset::decode_into_buffer(const PixelRequest &request) {
    /* libhic neither converts samples nor picks among masks. */
    if (request.type == stored_type_ && stored_type_ == sample_type_ && layer_ == Layer::samples) {
        std::vector<uint32_t> bands(request.bands, request.bands + request.band_count);
        for (uint32_t &band : bands)
            band--;
        decode(request.window, request.buffer, bands, request.extra);
        return;
    }
    uint64_t done_count = 0;
    const Bands bands = bands_decoded_with(request.bands, request.band_count);
    decode_in_chunks(request.window, bands, [&](hic_window part, hic_buffer decoded) {
        for (int i = 0; i < request.band_count; i++) {
            const hic_buffer from =
                part_of(decoded, part, part, position_in(bands, request.bands[i]));
            const hic_buffer to = part_of(request.buffer, request.window, part, i);
            for (uint32_t row = 0; row < part.height; row++)
                GDALCopyWords64(row_of(from, row), sample_type_, from.pixel_stride, row_of(to, row),
                                request.type, to.pixel_stride, part.width);
        }
        done_count += area_of(part);
        if (!report_progress(request.extra, 1.0 * done_count / area_of(request.window)))
            throw Failure(CPLE_UserInterrupt, "the read was cancelled");
    });
}

void LevelDataset::decode_into_cache(hic_window blocks, const Bands &bands) {
    decode_in_chunks(pixels_of(blocks), bands, [&](hic_window part, hic_buffer decoded) {
        for (int i = 0; i < static_cast<int>(bands.size()); i++)
            for_each_part(part, block_size_, block_size_, [&](hic_window pixels) {
                add_to_cache(bands[i] + 1, part_of(decoded, part, pixels, i), pixels);
            });
    });
}

void LevelDataset::copy_to_block(hic_buffer decoded, hic_window pixels, void *block) const {
    const hic_buffer to = packed_buffer(block, {0, 0, block_size_, block_size_}, sample_nbytes());
    if (pixels.width < block_size_ || pixels.height < block_size_)
        std::memset(block, 0, to.band_stride);
    for (uint32_t row = 0; row < pixels.height; row++)
        std::memcpy(row_of(to, row), row_of(decoded, row), pixels.width * sample_nbytes());
}

void LevelDataset::add_to_cache(int band, hic_buffer decoded, hic_window pixels) {
    const uint32_t column = pixels.x / block_size_, row = pixels.y / block_size_;
    if (is_cached(*papoBands[band - 1], column, row))
        return;
    GDALRasterBlock *block = papoBands[band - 1]->GetLockedBlockRef(column, row, TRUE);
    if (!block)
        throw ReportedFailure();
    copy_to_block(decoded, pixels, block->GetDataRef());
    block->DropLock();
}

void LevelDataset::read_block(int band, int column, int row, void *block) {
    const hic_window blocks = window_of(column, row, 1, 1);
    if (layer_ == Layer::samples)
        decoded_bands_.note_miss(blocks, band, 1);
    const Bands bands = bands_decoded_with(&band, 1);
    decode_in_chunks(pixels_of(blocks), bands, [&](hic_window pixels, hic_buffer decoded) {
        const int position = position_in(bands, band);
        copy_to_block(part_of(decoded, pixels, pixels, position), pixels, block);
        if (!fits_in_cache(blocks, bands))
            return;
        for (int i = 0; i < static_cast<int>(bands.size()); i++)
            if (i != position)
                add_to_cache(bands[i] + 1, part_of(decoded, pixels, pixels, i), pixels);
    });
}

/* It would fetch all bands, where a read of one needs only that. */
void LevelDataset::prefetch(hic_window window) {
    if (input_->is_remote() && !input_->info().stores_bands_apart)
        call(hic_reader_prefetch, input_->reader(), level_, window);
}

bool LevelDataset::is_absent(uint32_t column, uint32_t row) {
    HIC_STRUCT(hic_tile_info, tile);
    call(hic_reader_tile, input_->reader(), level_, column, row, &tile);
    return std::strcmp(tile.method, "ABSENT") == 0;
}

/* `gdal raster update` writes the overviews too, which have followed the full size already. */
void LevelDataset::pass_over_write() {
    if (eAccess != GA_Update)
        throw Failure(CPLE_NoWriteAccess, "the dataset is open for reading only");
    if (!input_->has_updated_pixels() && std::exchange(must_warn_of_write_, false))
        warn(CPLSPrintf("the overviews of a HIC file follow from its full size, here by %s, so "
                        "what is written into them is left out",
                        input_->info().resampling));
}

CPLErr LevelDataset::AdviseRead(int x, int y, int width, int height, int buffer_width,
                                int buffer_height, GDALDataType type, int band_count, int *bands,
                                Lines options) {
    int must_stop = FALSE;
    const CPLErr result =
        ValidateRasterIOOrAdviseReadParameters("AdviseRead()", &must_stop, x, y, width, height,
                                               buffer_width, buffer_height, band_count, bands);
    if (result != CE_None || must_stop)
        return result;
    /* A tile holds all bands. */
    return papoBands[0]->AdviseRead(x, y, width, height, buffer_width, buffer_height, type,
                                    options);
}

CPLErr LevelDataset::IRasterIO(GDALRWFlag direction, int x, int y, int width, int height,
                               void *data, int buffer_width, int buffer_height, GDALDataType type,
                               int band_count, BandMap bands, GSpacing pixel_stride,
                               GSpacing row_stride, GSpacing band_stride,
                               GDALRasterIOExtraArg *extra) {
    if (direction == GF_Write)
        return guarded([this] { pass_over_write(); });
    if (buffer_width < width || buffer_height < height) {
        int has_overview = FALSE;
        const CPLErr result = TryOverviewRasterIO(
            direction, x, y, width, height, data, buffer_width, buffer_height, type, band_count,
            bands, pixel_stride, row_stride, band_stride, extra, &has_overview);
        if (has_overview)
            return result;
    }
    return guarded([&] {
        const hic_buffer buffer{data, pixel_stride, row_stride, band_stride};
        if (read_window({window_of(x, y, width, height), buffer_width, buffer_height, buffer, type,
                         bands, band_count, extra}))
            return;
        /* GDAL's own filters all bands in one pass over the tiles, as it does for a GeoTIFF. */
        if (extra->eResampleAlg != GRIORA_NearestNeighbour &&
            (buffer_width != width || buffer_height != height))
            return check(GDALDataset::IRasterIO(direction, x, y, width, height, data, buffer_width,
                                                buffer_height, type, band_count, bands,
                                                pixel_stride, row_stride, band_stride, extra));
        check(BandBasedRasterIO(direction, x, y, width, height, data, buffer_width, buffer_height,
                                type, band_count, bands, pixel_stride, row_stride, band_stride,
                                extra));
    });
}

LevelBand::LevelBand(LevelDataset &level, int number) {
    poDS = &level;
    nBand = number;
    eAccess = level.GetAccess();
    eDataType = level.sample_type();
    nBlockXSize = nBlockYSize = static_cast<int>(level.block_size());
}

CPLErr LevelBand::IReadBlock(int column, int row, void *block) {
    return guarded([&] { level().read_block(nBand, column, row, block); });
}

CPLErr LevelBand::IWriteBlock(int, int, void *) {
    return guarded([this] { level().pass_over_write(); });
}

CPLErr LevelBand::IRasterIO(GDALRWFlag direction, int x, int y, int width, int height, void *data,
                            int buffer_width, int buffer_height, GDALDataType type,
                            GSpacing pixel_stride, GSpacing row_stride,
                            GDALRasterIOExtraArg *extra) {
    if (direction == GF_Write)
        return guarded([this] { level().pass_over_write(); });
    if (buffer_width < width || buffer_height < height) {
        int has_overview = FALSE;
        const CPLErr result =
            TryOverviewRasterIO(direction, x, y, width, height, data, buffer_width, buffer_height,
                                type, pixel_stride, row_stride, extra, &has_overview);
        if (has_overview)
            return result;
    }
    return guarded([&] {
        const hic_buffer buffer{data, pixel_stride, row_stride, 0};
        if (!level().read_window({window_of(x, y, width, height), buffer_width, buffer_height,
                                  buffer, type, &nBand, 1, extra}))
            check(GDALPamRasterBand::IRasterIO(direction, x, y, width, height, data, buffer_width,
                                               buffer_height, type, pixel_stride, row_stride,
                                               extra));
    });
}

CPLErr LevelBand::AdviseRead(int x, int y, int width, int height, int buffer_width,
                             int buffer_height, GDALDataType, Lines) {
    if (width < 1 || height < 1 || buffer_width < 1 || buffer_height < 1)
        return CE_None;
    LevelBand *band = this;
    if (buffer_width < width || buffer_height < height) {
        const int overview = GDALBandGetBestOverviewLevel2(this, x, y, width, height, buffer_width,
                                                           buffer_height, nullptr);
        if (overview >= 0)
            band = static_cast<LevelBand *>(GetOverview(overview));
    }
    return guarded([&] { band->level().prefetch(window_of(x, y, width, height)); });
}

} // namespace hic_driver
