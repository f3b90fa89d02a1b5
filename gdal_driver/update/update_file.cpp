#include "update/update_file.h"

#include "metadata/image.h"
#include "support/window.h"
#include "update/overview_request.h"
#include "write/creation_options.h"
#include "write/source.h"

namespace hic_driver {
namespace {

/* The most that is read at once, unless one tile is larger. */
constexpr uint64_t RUN_NBYTES = uint64_t{16} << 20;

/* Neighbours in a row go to the writer together, so that its threads share them. */
void write_tiles(GDALDataset &dataset, const Changes &changes, hic_writer *writer) {
    Source source(dataset, nullptr);
    const uint32_t size = hic_writer_tile_size(writer);
    const auto max_count = static_cast<uint32_t>(
        std::max<uint64_t>(1, RUN_NBYTES / source.pixel_nbytes() / size / size));
    const auto write = [&](hic_window window) {
        const hic_write_request request = source.read(intersection_of(window, source.extent()));
        call(hic_writer_write, writer, &request);
    };
    if (changes.has_all_tiles)
        return for_each_part(source.extent(), max_count * size, size, write);
    for (auto tile = changes.tiles.begin(); tile != changes.tiles.end();) {
        const auto [row, column] = *tile;
        uint32_t count = 0;
        for (; tile != changes.tiles.end() && count < max_count &&
               *tile == std::pair(row, column + static_cast<int>(count));
             ++tile)
            count++;
        write({column * size, row * size, count * size, size});
    }
}

} // namespace

bool update_file(Input &file, GDALDataset &dataset, const Changes &changes, Progress progress) {
    const bool has_tiles = changes.has_all_tiles || !changes.tiles.empty();
    const bool keeps_pyramid =
        changes.resampling.empty() || changes.resampling == file.info().resampling;
    const char *palette =
        changes.resampling.empty() ? nullptr : requested_overview_palette(!keeps_pyramid);
    if (!has_tiles && keeps_pyramid && !palette && are_alike(changes.image.get(), file.image()))
        return false;

    const OptionsPtr options = parse_options(nullptr);
    if (!keeps_pyramid)
        call(hic_options_set, options.get(), "OVERVIEW_RESAMPLING", changes.resampling.c_str());
    if (palette)
        call(hic_options_set, options.get(), "OVERVIEW_PALETTE", palette);
    if (changes.effort)
        call(hic_options_set, options.get(), "EFFORT", changes.effort);
    file.lock();
    Output output(file.path(), changes.image.get(), options.get(), progress, file.reader());
    if (has_tiles)
        write_tiles(dataset, changes, output.writer());
    output.finish();
    file.note_change(has_tiles);
    return true;
}

} // namespace hic_driver
