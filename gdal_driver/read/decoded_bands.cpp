#include "read/decoded_bands.h"

#include "metadata/data_types.h"
#include "support/vsi_paths.h"
#include "support/window.h"

#include <utility>

namespace hic_driver {
namespace {

/* Decoding a picture's few bands again costs little more than the disk would. */
constexpr size_t MAX_PICTURE_BANDS = 4;
constexpr uint64_t CELL_NBYTES = uint64_t{16} << 20;
constexpr size_t MAX_NOTED_BLOCKS = 4096;

} // namespace

DecodedBands::DecodedBands(Input &input, uint32_t level)
    : input_(input), level_(level), grid_(input.level(level)),
      band_count_(hic_image_band_count(input.image())),
      sample_nbytes_(hic_sample_nbytes(hic_image_sample_type(input.image()))),
      is_possible_(band_count_ > MAX_PICTURE_BANDS && !input.info().stores_bands_apart &&
                   !input.is_for_update()) {
    const uint64_t tile_nbytes = band_count_ * sample_nbytes_ * grid_.tile_span * grid_.tile_span;
    cell_width_ = grid_.tile_span * std::clamp<uint64_t>(CELL_NBYTES / tile_nbytes, 1, 4);
}

void DecodedBands::note_miss(hic_window blocks, int band, int band_count) {
    if (!is_possible_ || is_in_use() || static_cast<size_t>(band_count) >= band_count_)
        return;
    const auto earlier = first_bands_.find({blocks.x, blocks.y});
    if (earlier == first_bands_.end() && first_bands_.size() < MAX_NOTED_BLOCKS)
        first_bands_[{blocks.x, blocks.y}] = band;
    if (earlier == first_bands_.end() || earlier->second == band)
        return;
    const std::string folder = temporary_folder();
    limit_nbytes_ = std::max<GIntBig>(VSIGetDiskFreeSpace(folder.c_str()), 0) / 2;
    try {
        file_.emplace(folder);
    } catch (const Failure &failure) {
        CPLDebug("HIC", "%s", failure.what());
        is_possible_ = false;
    }
}

hic_window DecodedBands::cell_at(uint32_t x, uint32_t y) const {
    return intersection_of(
        {x - x % cell_width_, y - y % grid_.tile_span, cell_width_, grid_.tile_span},
        {0, 0, grid_.width, grid_.height});
}

/* Gives nothing where the disk is full, or one of the cell's tiles is damaged. */
std::optional<uint64_t> DecodedBands::find_or_store(hic_window cell) {
    if (const auto found = offsets_.find({cell.x, cell.y}); found != offsets_.end())
        return found->second;
    const size_t nbytes = area_of(cell) * band_count_ * sample_nbytes_;
    if (nbytes_ + nbytes > limit_nbytes_)
        return std::nullopt;
    ByteBuffer bytes;
    HIC_STRUCT(hic_read_request, request);
    request.level = level_;
    request.window = cell;
    request.samples = packed_buffer(bytes.reserve(nbytes), cell, sample_nbytes_);
    if (hic_reader_read(input_.reader(), &request, nullptr) != HIC_OK)
        return std::nullopt;
    try {
        file_->write(nbytes_, request.samples.data, nbytes);
    } catch (const Failure &failure) {
        CPLDebug("HIC", "%s", failure.what());
        limit_nbytes_ = 0;
        return std::nullopt;
    }
    return offsets_[{cell.x, cell.y}] = std::exchange(nbytes_, nbytes_ + nbytes);
}

void DecodedBands::copy_out(hic_window cell, uint64_t offset, hic_window part,
                            const hic_read_request &request) {
    const hic_window rows{cell.x, part.y, cell.width, part.height};
    const size_t nbytes = area_of(rows) * sample_nbytes_;
    const hic_buffer stored = packed_buffer(rows_.reserve(nbytes), rows, sample_nbytes_);
    const hic_buffer from = part_of(stored, rows, part);
    const GDALDataType type = gdal_type_of(hic_image_sample_type(input_.image()));
    for (uint32_t i = 0; i < request.band_count; i++) {
        const uint64_t first_row = uint64_t{request.bands[i]} * cell.height + (part.y - cell.y);
        file_->read(offset + first_row * stored.row_stride, stored.data, nbytes);
        const hic_buffer to = part_of(request.samples, request.window, part, static_cast<int>(i));
        for (uint32_t row = 0; row < part.height; row++)
            GDALCopyWords64(row_of(from, row), type, static_cast<int>(from.pixel_stride),
                            row_of(to, row), type, static_cast<int>(to.pixel_stride), part.width);
    }
}

void DecodedBands::read(const hic_read_request &request) {
    uint64_t done_count = 0;
    for_each_part(request.window, cell_width_, grid_.tile_span, [&](hic_window part) {
        const hic_window cell = cell_at(part.x, part.y);
        if (const std::optional<uint64_t> offset = find_or_store(cell)) {
            copy_out(cell, *offset, part, request);
        } else {
            hic_read_request direct = request;
            direct.window = part;
            direct.samples = part_of(request.samples, request.window, part);
            direct.progress = nullptr;
            call(hic_reader_read, input_.reader(), &direct);
        }
        done_count += area_of(part);
        if (!request.progress(request.user, 1.0 * done_count / area_of(request.window)))
            throw Failure(CPLE_UserInterrupt, "the read was cancelled");
    });
}

} // namespace hic_driver
