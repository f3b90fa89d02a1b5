#include "write/copy_tiles.h"

#include "support/scratch_file.h"
#include "support/window.h"

#include <cpl_multiproc.h>

#include <optional>

namespace hic_driver {
namespace {

/* The most that is read from the source at once, unless one tile is larger. */
constexpr uint64_t CHUNK_NBYTES = uint64_t{32} << 20;
constexpr uint32_t TILES_PER_CPU = 4;

/* Reads the source in chunks of whole tiles, in an order that decodes each of its blocks once. */
class TileCopy {
  public:
    TileCopy(Source &source, hic_writer *writer, std::string scratch_folder)
        : source_(source), writer_(writer), tile_size_(hic_writer_tile_size(writer)),
          scratch_folder_(std::move(scratch_folder)) {
        choose_chunk_size();
    }

    void run() {
        const hic_window extent = source_.extent();
        for_each_part(extent, extent.width, chunk_height_, [this](hic_window stripe) {
            if (stripe.width > chunk_width_ && source_.coverage_of(stripe) == Coverage::empty)
                return;
            if (would_decode_strips_again(stripe))
                copy_through_scratch(stripe);
            else
                for_each_part(stripe, chunk_width_, chunk_height_,
                              [this](hic_window chunk) { copy_what_is_not_empty(chunk); });
            /* These strips are not needed again, and their memory is cheaper than fresh pages. */
            if (source_.block().width >= source_.extent().width &&
                chunk_height_ % source_.block().height == 0)
                source_.drop_cached_blocks();
        });
    }

  private:
    using Coverage = Source::Coverage;

    /* A chunk is as high as the source's blocks, and has work for every CPU. */
    void choose_chunk_size() {
        const hic_window tiles = cells_of(source_.extent(), tile_size_, tile_size_);
        const hic_window block = cells_of(source_.block(), tile_size_, tile_size_);
        const auto max_tiles = static_cast<uint32_t>(
            std::max<uint64_t>(1, CHUNK_NBYTES / source_.pixel_nbytes() / tile_size_ / tile_size_));
        const uint32_t rows_for_cpus = divide_up(TILES_PER_CPU * CPLGetNumCPUs(), tiles.width);
        const uint32_t rows = std::max({1U, std::min(block.height, max_tiles / block.width),
                                        std::min(rows_for_cpus, max_tiles / tiles.width)});
        chunk_width_ = std::min(tiles.width, max_tiles / rows) * tile_size_;
        chunk_height_ = rows * tile_size_;
    }

    void write(const hic_write_request &request) { call(hic_writer_write, writer_, &request); }

    void copy_what_is_not_empty(hic_window window) {
        const Coverage coverage = source_.coverage_of(window);
        const hic_window tiles = cells_of(window, tile_size_, tile_size_);
        if (coverage == Coverage::empty)
            return;
        if (coverage == Coverage::data || area_of(tiles) == 1)
            return write(source_.read(window));
        hic_window first = window, second = window;
        if (tiles.width > tiles.height) {
            first.width = tiles.width / 2 * tile_size_;
            second.x += first.width;
            second.width -= first.width;
        } else {
            first.height = tiles.height / 2 * tile_size_;
            second.y += first.height;
            second.height -= first.height;
        }
        copy_what_is_not_empty(first);
        copy_what_is_not_empty(second);
    }

    /* Each chunk needs every strip, and GDAL's cache cannot hold them until the next. */
    bool would_decode_strips_again(hic_window stripe) const {
        return source_.block().width > chunk_width_ &&
               area_of(stripe) * source_.pixel_nbytes() >
                   static_cast<uint64_t>(GDALGetCacheMax64()) / 2;
    }

    /* In the scratch file the stripe is packed plane after plane. */
    template <typename Move>
    void move_rows(hic_window stripe, const hic_write_request &request, Move move) {
        const hic_window part = request.window;
        uint64_t plane_offset = 0;
        for (const hic_buffer &plane : source_.planes_of(request)) {
            for (uint32_t row = 0; row < part.height; row++) {
                const uint64_t pixel = uint64_t{part.y - stripe.y + row} * stripe.width + part.x;
                move(plane_offset + pixel * plane.pixel_stride, row_of(plane, row),
                     plane.row_stride);
            }
            plane_offset += area_of(stripe) * plane.pixel_stride;
        }
    }

    void copy_through_scratch(hic_window stripe) {
        ScratchFile &scratch = scratch_ ? *scratch_ : scratch_.emplace(scratch_folder_);
        const auto row_count = static_cast<uint32_t>(
            std::max<uint64_t>(1, CHUNK_NBYTES / source_.pixel_nbytes() / stripe.width));
        for_each_part(stripe, stripe.width, row_count, [&](hic_window rows) {
            move_rows(stripe, source_.read(rows), [&](uint64_t offset, void *data, size_t nbytes) {
                scratch.write(offset, data, nbytes);
            });
        });
        for_each_part(stripe, chunk_width_, chunk_height_, [&](hic_window chunk) {
            const hic_write_request request = source_.buffers_for(chunk);
            move_rows(stripe, request, [&](uint64_t offset, void *data, size_t nbytes) {
                scratch.read(offset, data, nbytes);
            });
            write(request);
        });
    }

    Source &source_;
    hic_writer *writer_;
    uint32_t tile_size_, chunk_width_ = 0, chunk_height_ = 0;
    std::string scratch_folder_;
    std::optional<ScratchFile> scratch_;
};

} // namespace

void copy_tiles(Source &source, hic_writer *writer, const std::string &scratch_folder) {
    TileCopy(source, writer, scratch_folder).run();
}

} // namespace hic_driver
