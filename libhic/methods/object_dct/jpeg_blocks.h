/* A tile's blocks of one kind, laid side by side in one JPEG picture. */
#ifndef HIC_METHODS_OBJECT_DCT_JPEG_BLOCKS_H
#define HIC_METHODS_OBJECT_DCT_JPEG_BLOCKS_H

#include <string.h>

#include "base/sizes.h"
#include "methods/object_dct/blocks.h"
#include "methods/object_dct/kernels.h"
#include "methods/object_dct/libjpeg/picture.h"

/* Wide enough to keep libjpeg's SIMD busy, and narrow enough for the cache. */
enum { MAX_BLOCK_COLUMNS = 256 };

/* Walks over the tile's blocks of one kind in raster order. */
typedef struct block_walk {
    const hic_blocks *blocks;
    uint8_t kind;
    size_t next;
    hic_block_mover *move;
} block_walk;

/* Returns false after the last one. */
static inline bool next_block(block_walk *walk, uint8_t *block[3]) {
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

static inline void move_row_of_blocks(const hic_jpeg_picture *picture, uint32_t block_row) {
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
static inline hic_status plan_picture(block_walk *walk, hic_jpeg_picture *picture, hic_work *work) {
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

#endif
