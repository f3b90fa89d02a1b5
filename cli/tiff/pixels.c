#include "tiff/pixels.h"

#include "support/errors.h"
#include "support/window_iterator.h"

static hic_status read_window(tiff_blocks *blocks, hic_window window, void *data,
                              hic_error *error) {
    const tiff_layout *layout = &blocks->layout;
    const hic_buffer to = interleaved(data, window.width, layout->band_count,
                                      hic_sample_nbytes(layout->samples.type));
    return tiff_blocks_read(blocks, window, to, error);
}

static hic_status read_rows(void *user, uint32_t top, uint32_t count, uint8_t *rows,
                            hic_error *error) {
    tiff_blocks *blocks = user;
    return read_window(blocks, (hic_window){0, top, blocks->layout.width, count}, rows, error);
}

hic_status tiff_pixels_open(tiff_pixels *pixels, tiff_file *file, uint64_t directory_offset,
                            const char *scratch_neighbour, hic_error *error) {
    TRY(tiff_blocks_open(&pixels->blocks, file, directory_offset, error));
    const tiff_layout *layout = &pixels->blocks.layout;
    pixels->strips =
        (row_spool){.read_rows = read_rows,
                    .user = &pixels->blocks,
                    .width = layout->width,
                    .pixel_nbytes = layout->band_count * hic_sample_nbytes(layout->samples.type),
                    .scratch_neighbour = scratch_neighbour};
    return HIC_OK;
}

void tiff_pixels_close(tiff_pixels *pixels) {
    tiff_blocks_close(&pixels->blocks);
    scratch_close(&pixels->strips.scratch);
}

hic_status tiff_pixels_read(tiff_pixels *pixels, hic_window window, void *data, hic_error *error) {
    return pixels->blocks.layout.block_kind == TIFF_BLOCK_TILE
               ? read_window(&pixels->blocks, window, data, error)
               : row_spool_read(&pixels->strips, window, data, error);
}
