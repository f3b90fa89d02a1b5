#include "formats/source.h"

#include "jpeg_data/jpeg_data.h"
#include "support/errors.h"
#include "support/window_iterator.h"
#include "tiff/reader.h"

static hic_status read_window(void *user, hic_window window, uint8_t *samples, uint8_t *masks,
                              hic_error *error) {
    tiff_reader *reader = user;
    TRY(tiff_reader_samples(reader, window, samples, error));
    return hic_image_mask_count(reader->image) ? tiff_reader_masks(reader, window, masks, error)
                                               : HIC_OK;
}

static bool is_absent(const void *user, hic_window window) {
    const tiff_reader *reader = user;
    return !hic_image_mask_count(reader->image) && !reader->is_inverted &&
           tiff_blocks_are_absent(&reader->samples.blocks, window);
}

static void close_reader(void *reader) { tiff_reader_close(reader); }

static void warn_of_other_pages(const tiff_reader *reader) {
    const char *name = reader->file.input.name;
    const uint32_t count = reader->page.page_count;
    if (count == 2)
        warning("%s has 2 pages: page 2 is left out; --page chooses one", name);
    else if (count > 2)
        warning("%s has %u pages: pages 2 to %u are left out; --page chooses one", name, count,
                count);
}

hic_status tiff_source_open(const source_request *request, source *opened, hic_error *error) {
    tiff_reader *reader;
    TRY(tiff_reader_open(request->path, larger(request->page, 1), request->scratch_neighbour,
                         &reader, error));
    const tiff_layout *layout = &reader->samples.blocks.layout;
    const bool is_tiled = layout->block_kind == TIFF_BLOCK_TILE;
    *opened = (source){.image = reader->image,
                       .tile_width = is_tiled ? smaller(layout->block_width, layout->width) : 1,
                       .tile_height = is_tiled ? smaller(layout->block_height, layout->height) : 1,
                       .read = read_window,
                       .is_absent = is_absent,
                       .jpeg = jpeg_data_of_tiff(&reader->samples.blocks),
                       .close = close_reader,
                       .reader = reader};
    if (!request->page)
        warn_of_other_pages(reader);
    return tiff_reader_read_metadata(reader, error);
}
