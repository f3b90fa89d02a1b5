#include "methods/object_dct/encoder.h"

#include <string.h>

#include "methods/hgi/encoder.h"
#include "methods/object_common/band_sets.h"
#include "methods/object_common/grid_loader.h"
#include "methods/object_dct/block_mask.h"
#include "methods/object_dct/block_means.h"
#include "methods/object_dct/decoder.h"
#include "methods/object_dct/jpeg_blocks_encoder.h"
#include "methods/object_dct/libjpeg/writer.h"

/* Gives the set of bands from `first` as whole blocks without invalid samples. */
static bool load_blocks(const hic_source *source, uint32_t first, hic_blocks *blocks,
                        hic_arena *arena) {
    const uint32_t count = hic_band_set_size(first, source->samples.count);
    if (is_whole_blocks(&source->samples) && !source->valid.count) {
        blocks->samples = some_bands(&source->samples, first, count);
        return true;
    }
    hic_grid grid;
    if (!new_block_planes(blocks, count, arena) ||
        !hic_grid_new(&grid, blocks->samples.width, blocks->samples.height, arena))
        return false;
    for (uint32_t band = 0; band < count; band++) {
        if (!hic_grid_load(&grid, source, first + band, 0, arena))
            return false;
        for (uint32_t y = 0; y < grid.height; y++) {
            uint8_t *restrict row = hic_row(&blocks->samples, band, y);
            for (size_t x = 0; x < grid.width; x++)
                row[x] = (uint8_t)hic_grid_row(&grid, y)[x];
        }
    }
    return true;
}

static background_kind put_mask(const hic_source *source, const hic_flags *mask, hic_bytes *out) {
    if (source->object.count)
        hic_flags_mark(mask, &source->object, BLOCK_SHIFT);
    else
        memset(mask->values, 1, hic_flags_area(mask));
    background_kind background = BACKGROUND_NONE;
    if (hic_flags_count(mask) < hic_flags_area(mask))
        background = source->coding.background_quality ? BACKGROUND_JPEG : BACKGROUND_MEANS;

    hic_put_u8(out, (uint8_t)background);
    if (background != BACKGROUND_NONE) {
        hic_bit_coder coder = hic_coder_into(out);
        code_mask(&coder, mask);
        hic_finish_arithmetic(&coder.writer);
    }
    return background;
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    const hic_coding *coding = &source->coding;
    const hic_quality inside = hic_quality_at(coding->quality, coding);
    const hic_quality outside = hic_quality_at(coding->background_quality, coding);
    /* The background's means are as exact as the object's. */
    const uint8_t mean_step = (uint8_t)hic_jpeg_mean_step(inside.of_means);
    hic_bytes *out = &segments[0];
    hic_blocks blocks;
    if (!new_block_mask(&blocks.is_object, &source->samples, &work->arena))
        return hic_no_memory(&work->error);
    const background_kind background = put_mask(source, &blocks.is_object, out);

    const hic_arena_mark mark = hic_arena_here(&work->arena);
    for (uint32_t band = 0; band < source->samples.count; band += blocks.samples.count) {
        if (!load_blocks(source, band, &blocks, &work->arena))
            return hic_no_memory(&work->error);
        HIC_TRY(hic_put_jpeg_blocks(&blocks, 1, inside, out, work));
        if (background == BACKGROUND_MEANS)
            HIC_TRY(hic_put_block_means(&blocks, mean_step, out, work));
        else
            HIC_TRY(hic_put_jpeg_blocks(&blocks, 0, outside, out, work));
        hic_arena_rewind(&work->arena, mark);
    }
    return HIC_OK;
}

const hic_encoder hic_object_dct_encoder = {
    .method = &hic_object_dct_method,
    .draft_encoder = &hic_hgi_encoder,
    .encode = encode,
};
