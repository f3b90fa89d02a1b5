#include "tiff/pixels.h"

#include "support/errors.h"
#include "support/files.h"
#include "support/window_iterator.h"

#include <stdlib.h>
#include <unistd.h>

hic_status tiff_pixels_open(tiff_pixels *pixels, tiff_file *file, uint64_t directory_offset,
                            const char *scratch_neighbour, hic_error *error) {
    pixels->scratch_neighbour = scratch_neighbour;
    return tiff_blocks_open(&pixels->blocks, file, directory_offset, error);
}

void tiff_pixels_close(tiff_pixels *pixels) {
    tiff_blocks_close(&pixels->blocks);
    if (pixels->has_scratch)
        close(pixels->scratch);
}

static hic_buffer buffer_for(const tiff_pixels *pixels, void *data, uint32_t width) {
    const tiff_layout *layout = &pixels->blocks.layout;
    return interleaved(data, width, layout->band_count, hic_sample_nbytes(layout->samples.type));
}

static hic_status write_scratch(tiff_pixels *pixels, const uint8_t *data, size_t nbytes,
                                off_t offset, hic_error *error) {
    for (size_t done = 0; done < nbytes;) {
        const ssize_t count =
            pwrite(pixels->scratch, data + done, nbytes - done, offset + (off_t)done);
        if (count <= 0)
            return io_failed(error, "write a scratch file beside", pixels->scratch_neighbour);
        done += count;
    }
    return HIC_OK;
}

/* Decodes whole rows, a few at a time, over what the scratch file held. */
static hic_status spool_rows(tiff_pixels *pixels, uint32_t top, uint32_t height, hic_error *error) {
    if (!pixels->has_scratch)
        TRY(open_scratch_file(pixels->scratch_neighbour, &pixels->scratch, error));
    pixels->has_scratch = true;

    const uint32_t width = pixels->blocks.layout.width;
    hic_buffer rows = buffer_for(pixels, NULL, width);
    const uint32_t step = larger(1, smaller(height, WINDOW_NBYTES / rows.row_stride));
    rows.data = calloc(step, rows.row_stride);
    hic_status status = rows.data ? HIC_OK : no_memory(error);
    for (uint32_t y = 0; status == HIC_OK && y < height; y += step) {
        const hic_window window = {0, top + y, width, smaller(step, height - y)};
        status = tiff_blocks_read(&pixels->blocks, window, rows, error);
        if (status == HIC_OK)
            status = write_scratch(pixels, rows.data, window.height * rows.row_stride,
                                   (off_t)y * rows.row_stride, error);
    }
    free(rows.data);
    return status;
}

hic_status tiff_pixels_read(tiff_pixels *pixels, hic_window window, void *data, hic_error *error) {
    const tiff_layout *layout = &pixels->blocks.layout;
    const hic_buffer to = buffer_for(pixels, data, window.width);
    if (layout->block_kind == TIFF_BLOCK_TILE || window.width == layout->width)
        return tiff_blocks_read(&pixels->blocks, window, to, error);

    if (window.x == 0)
        TRY(spool_rows(pixels, window.y, window.height, error));
    for (uint32_t y = 0; y < window.height; y++) {
        const off_t offset = ((off_t)y * layout->width + window.x) * to.pixel_stride;
        if (pread(pixels->scratch, buffer_at(to, 0, y, 0).data, to.row_stride, offset) !=
            to.row_stride)
            return io_failed(error, "read a scratch file beside", pixels->scratch_neighbour);
    }
    return HIC_OK;
}
