#include <string.h>

#include "base/sizes.h"
#include "methods/object_dct/blocks.h"
#include "methods/object_dct/jpeg.h"
#include "methods/object_dct/kernels.h"

/* Wide enough to keep libjpeg's SIMD busy, and narrow enough for the cache. */
enum { MAX_BLOCK_COLUMNS = 256 };

/* Walks over the tile's blocks of one kind in raster order. */
typedef struct block_walk {
    const hic_blocks *blocks;
    uint8_t kind;
    size_t next;
    hic_block_mover *move;
} block_walk;

static void pack_grey(uint8_t *const block[3], size_t block_stride, uint8_t *pixels,
                      size_t pixel_stride) {
    for (size_t y = 0; y < HIC_BLOCK_SIDE; y++)
        memcpy(pixels + y * pixel_stride, block[0] + y * block_stride, HIC_BLOCK_SIDE);
}

static void unpack_grey(uint8_t *const block[3], size_t block_stride, uint8_t *pixels,
                        size_t pixel_stride) {
    for (size_t y = 0; y < HIC_BLOCK_SIDE; y++)
        memcpy(block[0] + y * block_stride, pixels + y * pixel_stride, HIC_BLOCK_SIDE);
}

/* Returns false after the last one. */
static bool next_block(block_walk *walk, uint8_t *block[3]) {
    const hic_flags *flags = &walk->blocks->is_object;
    const hic_planes *samples = &walk->blocks->samples;
    while (walk->next < hic_flags_area(flags) && flags->values[walk->next] != walk->kind)
        walk->next++;
    if (walk->next == hic_flags_area(flags))
        return false;
    const uint32_t at = (uint32_t)walk->next++;
    for (uint32_t band = 0; band < samples->count; band++)
        block[band] = (uint8_t *)hic_row(samples, band, at / flags->width * HIC_BLOCK_SIDE) +
                      at % flags->width * HIC_BLOCK_SIDE;
    return true;
}

static void move_row_of_blocks(const hic_jpeg_picture *picture, uint32_t block_row) {
    block_walk *walk = picture->user;
    const size_t block_nbytes = (size_t)HIC_BLOCK_SIDE * picture->band_count;
    const size_t stride = picture->block_columns * block_nbytes;
    uint8_t *block[3];
    size_t at = 0;
    for (; at < stride && next_block(walk, block); at += block_nbytes)
        walk->move(block, walk->blocks->samples.row_stride, picture->buffer + at, stride);
    /* Spare blocks at the picture's end are mid-grey. */
    if (block_row + 1 == picture->block_rows)
        for (size_t y = 0; y < HIC_BLOCK_SIDE; y++)
            memset(picture->buffer + y * stride + at, 128, stride - at);
}

/* Leaves the picture without rows where the tile has no block of that kind. */
static hic_status plan_picture(block_walk *walk, hic_jpeg_picture *picture, hic_work *work) {
    const hic_flags *flags = &walk->blocks->is_object;
    const size_t object_count = hic_flags_count(flags);
    const uint32_t count = walk->kind ? object_count : hic_flags_area(flags) - object_count;
    *picture = (hic_jpeg_picture){.block_rows = hic_divide_up(count, MAX_BLOCK_COLUMNS),
                                  .band_count = walk->blocks->samples.count,
                                  .exchange = move_row_of_blocks,
                                  .user = walk};
    if (!picture->block_rows)
        return HIC_OK;
    picture->block_columns = hic_divide_up(count, picture->block_rows);
    picture->buffer = hic_arena_take(&work->arena, picture->block_columns * picture->band_count,
                                     HIC_BLOCK_SIDE * HIC_BLOCK_SIDE);
    return picture->buffer ? HIC_OK : hic_no_memory(&work->error);
}

hic_status hic_put_jpeg_blocks(const hic_blocks *blocks, uint8_t kind, hic_quality quality,
                               hic_bytes *out, hic_work *work) {
    block_walk walk = {blocks, kind, 0,
                       blocks->samples.count == 1 ? pack_grey
                                                  : hic_dct_kernels_for(work->cpu)->pack};
    hic_jpeg_picture picture;
    HIC_TRY(plan_picture(&walk, &picture, work));
    if (!picture.block_rows)
        return HIC_OK;
    hic_bytes stream = {0};
    const hic_status status = hic_jpeg_write(&picture, quality, &stream, &work->error);
    hic_put_block(out, stream.data, stream.nbytes);
    hic_bytes_free(&stream);
    return status;
}

hic_status hic_get_jpeg_blocks(const hic_blocks *blocks, uint8_t kind, hic_cursor *in,
                               hic_work *work) {
    block_walk walk = {blocks, kind, 0,
                       blocks->samples.count == 1 ? unpack_grey
                                                  : hic_dct_kernels_for(work->cpu)->unpack};
    hic_jpeg_picture picture;
    HIC_TRY(plan_picture(&walk, &picture, work));
    if (!picture.block_rows)
        return HIC_OK;
    const hic_cursor stream = hic_get_block(in);
    if (stream.failed)
        return hic_damaged(&work->error, "JPEG stream cut short");
    return hic_jpeg_read(&picture, stream, &work->error);
}
