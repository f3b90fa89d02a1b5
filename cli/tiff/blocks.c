#include "tiff/blocks.h"

#include "support/errors.h"
#include "support/interrupts.h"
#include "support/window_iterator.h"

#include <stdlib.h>
#include <string.h>

/* A block's top left pixel, and its plane. */
typedef struct block_position {
    uint32_t x, y, plane;
} block_position;

/* libtiff pads a short list of blocks with zeros, which would pass for a sparse file. */
static hic_status check_lost_tags(const char *path, hic_error *error) {
    const char *names = tiff_lost_tags();
    if (strstr(names, "Offsets") || strstr(names, "ByteCounts"))
        return bad_data(error, "%s is a damaged TIFF file: %s cannot be read whole", path, names);
    if (names[0])
        warning("%s: damaged tags are left out: %s", path, names);
    return HIC_OK;
}

hic_status tiff_blocks_open(tiff_blocks *blocks, tiff_file *file, uint64_t directory_offset,
                            hic_error *error) {
    const tiff_layout *layout = &blocks->layout;
    blocks->file = file;
    blocks->directory_offset = directory_offset;
    TRY(tiff_file_handle(file, directory_offset, false, &blocks->tiff, error));
    TRY(check_lost_tags(file->input.name, error));
    TRY(tiff_layout_read(blocks->tiff, &blocks->layout, error));
    blocks->block = calloc(layout->block_height, layout->row_nbytes);
    blocks->row_handles = calloc(layout->plane_count, sizeof(TIFF *));
    return blocks->block && blocks->row_handles ? HIC_OK : no_memory(error);
}

void tiff_blocks_close(tiff_blocks *blocks) {
    for (uint32_t i = 0; blocks->row_handles && i < blocks->layout.plane_count; i++)
        if (blocks->row_handles[i])
            TIFFClose(blocks->row_handles[i]);
    if (blocks->tiff)
        TIFFClose(blocks->tiff);
    free(blocks->row_handles);
    free(blocks->block);
}

/* The number of the strip or tile. */
static uint32_t stored_index(const tiff_blocks *blocks, block_position at) {
    return blocks->layout.block_kind == TIFF_BLOCK_TILE
               ? TIFFComputeTile(blocks->tiff, at.x, at.y, 0, at.plane)
               : TIFFComputeStrip(blocks->tiff, at.y, at.plane);
}

/* As for GDAL, a block of no bytes is left out, whatever its offset. */
static bool is_absent(const tiff_blocks *blocks, block_position at) {
    const uint32_t index = stored_index(blocks, at);
    int has_failed = 0;
    return TIFFGetStrileByteCountWithErr(blocks->tiff, index, &has_failed) == 0 && !has_failed &&
           !blocks->layout.is_converted;
}

static uint32_t rows_in_block(const tiff_layout *layout, block_position at) {
    return smaller(layout->block_height, layout->height - at.y);
}

static bool convert_block(tiff_blocks *blocks, block_position at) {
    const tiff_layout *layout = &blocks->layout;
    const uint32_t width = smaller(layout->block_width, layout->width - at.x);
    const uint32_t height = rows_in_block(layout, at);
    char reason[1024];
    TIFFRGBAImage converter;
    if (!TIFFRGBAImageBegin(&converter, blocks->tiff, true, reason))
        return false;
    converter.req_orientation = converter.orientation; /* rows stay as they are stored */
    converter.col_offset = (int)at.x;
    converter.row_offset = (int)at.y;
    uint32_t *pixels = calloc((size_t)width * height, sizeof *pixels);
    const bool is_read = pixels && TIFFRGBAImageGet(&converter, pixels, width, height);
    TIFFRGBAImageEnd(&converter);

    for (size_t y = 0; is_read && y < height; y++) {
        uint8_t *to = blocks->block + y * layout->row_nbytes;
        for (size_t x = 0; x < width; x++)
            for (uint32_t band = 0; band < layout->band_count; band++)
                *to++ = (uint8_t)(pixels[y * width + x] >> 8 * band);
    }
    free(pixels);
    return is_read;
}

static bool decode_block(tiff_blocks *blocks, block_position at) {
    const tiff_layout *layout = &blocks->layout;
    if (layout->is_converted)
        return convert_block(blocks, at);
    if (layout->block_kind == TIFF_BLOCK_ROW)
        return TIFFReadScanline(blocks->row_handles[at.plane], blocks->block, at.y, at.plane) > 0;
    /* Some writers cut the last row of tiles short, so no more is asked for than is shown. */
    const tmsize_t nbytes = (tmsize_t)(rows_in_block(layout, at) * layout->row_nbytes);
    return (layout->block_kind == TIFF_BLOCK_TILE ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(
               blocks->tiff, stored_index(blocks, at), blocks->block, nbytes) == nbytes;
}

static hic_status prepare_row(tiff_blocks *blocks, uint32_t plane, hic_error *error) {
    TIFF **handle = &blocks->row_handles[plane];
    if (!*handle) {
        tiff_layout same;
        TRY(tiff_file_handle(blocks->file, blocks->directory_offset, true, handle, error));
        TRY(tiff_layout_read(*handle, &same, error));
    }
    blocks->undropped_nbytes += blocks->layout.row_nbytes;
    if (blocks->undropped_nbytes < WINDOW_NBYTES / 2)
        return HIC_OK;
    blocks->undropped_nbytes = 0;
    return tiff_file_drop_pages(blocks->file, error);
}

static hic_status load_block(tiff_blocks *blocks, block_position at, hic_error *error) {
    const bool is_row = blocks->layout.block_kind == TIFF_BLOCK_ROW;
    const uint64_t number = (uint64_t)stored_index(blocks, at) + 1;
    if (!is_row && blocks->held_block == number)
        return HIC_OK;
    TRY(check_interrupt(error));
    if (is_row)
        TRY(prepare_row(blocks, at.plane, error));
    blocks->held_block = 0;
    tiff_clear_errors();
    if (!decode_block(blocks, at) || tiff_first_error())
        return bad_data(error, "%s is damaged at pixel %u,%u: %s", blocks->file->input.name, at.x,
                        at.y, tiff_cause());
    blocks->held_block = number;
    return HIC_OK;
}

static hic_status copy_block(tiff_blocks *blocks, block_position at, hic_window window,
                             hic_buffer to, hic_error *error) {
    const tiff_layout *layout = &blocks->layout;
    const bool is_stored = !is_absent(blocks, at);
    if (is_stored)
        TRY(load_block(blocks, at, error));

    const uint32_t left = larger(at.x, window.x), top = larger(at.y, window.y);
    const uint32_t right = smaller((uint64_t)at.x + layout->block_width, window.x + window.width);
    const uint32_t bottom = smaller(at.y + rows_in_block(layout, at), window.y + window.height);
    const size_t band_count = layout->band_count / layout->plane_count;
    const size_t count = (right - left) * band_count;
    const size_t stride = layout->plane_count == 1 ? to.band_stride : to.pixel_stride;
    for (uint32_t y = top; y < bottom; y++) {
        uint8_t *row = buffer_at(to, left - window.x, y - window.y, at.plane).data;
        if (is_stored)
            tiff_unpack(layout->samples, blocks->block + (y - at.y) * layout->row_nbytes,
                        (left - at.x) * band_count, count, row, stride);
        else
            for (size_t i = 0; i < count; i++)
                memcpy(row + i * stride, blocks->fill.bytes, to.band_stride);
    }
    return HIC_OK;
}

static block_position first_block(const tiff_layout *layout, hic_window window) {
    return (block_position){window.x - window.x % layout->block_width,
                            window.y - window.y % layout->block_height, 0};
}

/* Goes through the planes, then across, then down; returns false past the window's last block. */
static bool next_block(const tiff_layout *layout, hic_window window, block_position *at) {
    if (++at->plane < layout->plane_count)
        return true;
    at->plane = 0;
    if (layout->block_width < window.x + window.width - at->x) {
        at->x += layout->block_width;
        return true;
    }
    at->x = first_block(layout, window).x;
    const bool has_next = layout->block_height < window.y + window.height - at->y;
    at->y += layout->block_height;
    return has_next;
}

hic_status tiff_blocks_read(tiff_blocks *blocks, hic_window window, hic_buffer to,
                            hic_error *error) {
    block_position at = first_block(&blocks->layout, window);
    do
        TRY(copy_block(blocks, at, window, to, error));
    while (next_block(&blocks->layout, window, &at));
    return HIC_OK;
}

bool tiff_blocks_are_absent(const tiff_blocks *blocks, hic_window window) {
    if (blocks->layout.block_kind != TIFF_BLOCK_TILE)
        return false;
    block_position at = first_block(&blocks->layout, window);
    while (is_absent(blocks, at))
        if (!next_block(&blocks->layout, window, &at))
            return true;
    return false;
}
