/*
 * OBJECT_DCT, after Ivanov, Lyubarsky and Lomonosov: the 8 x 8 blocks that touch the
 * object are JPEG, and the others keep their mean or are JPEG of another quality.
 * The payload is specified in docs/format/object_dct.md.
 */
#include <string.h>

#include "methods/encoder_registry.h"
#include "methods/object/grid.h"
#include "methods/object/quality.h"
#include "methods/object_dct/blocks.h"
#include "methods/object_dct/jpeg.h"
#include "methods/registry.h"

enum { BLOCK_SHIFT = 3 };

typedef enum background_kind { BACKGROUND_NONE, BACKGROUND_MEANS, BACKGROUND_JPEG } background_kind;

static bool new_block_mask(hic_flags *mask, const hic_planes *tile, hic_arena *arena) {
    return hic_flags_new(mask, hic_level_side(tile->width, BLOCK_SHIFT),
                         hic_level_side(tile->height, BLOCK_SHIFT), arena);
}

static bool new_block_planes(hic_blocks *blocks, uint32_t count, hic_arena *arena) {
    return hic_planes_new(&blocks->samples, blocks->is_object.width * HIC_BLOCK_SIDE,
                          blocks->is_object.height * HIC_BLOCK_SIDE, count, HIC_UINT8, arena);
}

static bool is_whole_blocks(const hic_planes *tile) {
    return tile->width % HIC_BLOCK_SIDE == 0 && tile->height % HIC_BLOCK_SIDE == 0;
}

static hic_planes some_bands(const hic_planes *planes, uint32_t first, uint32_t count) {
    hic_planes bands = *planes;
    bands.data += first;
    bands.count = count;
    return bands;
}

static void code_mask(hic_number_coder *coder, const hic_flags *mask) {
    hic_bit_model models[16] = {0};
    for (uint32_t y = 0; y < mask->height; y++) {
        uint8_t *row = hic_flags_row(mask, y);
        for (uint32_t x = 0; x < mask->width; x++) {
            unsigned context = x && row[x - 1];
            if (y) {
                const uint8_t *above = row - mask->width;
                context |= (x && above[x - 1]) << 1 | above[x] << 2 |
                           (x + 1 < mask->width && above[x + 1]) << 3;
            }
            row[x] = hic_code_bit(coder, &models[context], row[x]);
        }
    }
}

/* ---- Encoding ---- */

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
        hic_number_coder coder = hic_number_writer(out);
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
            HIC_TRY(hic_put_block_means(&blocks, inside.of_means, out, work));
        else
            HIC_TRY(hic_put_jpeg_blocks(&blocks, 0, outside, out, work));
        hic_arena_rewind(&work->arena, mark);
    }
    return HIC_OK;
}

/* ---- Decoding ---- */

static hic_status decode_bands(const hic_planes *bands, hic_blocks *blocks,
                               background_kind background, hic_cursor *in, hic_work *work) {
    if (is_whole_blocks(bands))
        blocks->samples = *bands;
    else if (!new_block_planes(blocks, bands->count, &work->arena))
        return hic_no_memory(&work->error);

    HIC_TRY(hic_get_jpeg_blocks(blocks, 1, in, work));
    if (background == BACKGROUND_MEANS)
        HIC_TRY(hic_get_block_means(blocks, in, work));
    else
        HIC_TRY(hic_get_jpeg_blocks(blocks, 0, in, work));

    if (!is_whole_blocks(bands))
        hic_planes_decimate(&blocks->samples, 0, bands);
    return HIC_OK;
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    hic_cursor *in = &segments[0];
    hic_blocks blocks;
    if (!new_block_mask(&blocks.is_object, &target->samples, &work->arena))
        return hic_no_memory(&work->error);
    const uint8_t background = hic_get_u8(in);
    if (background == BACKGROUND_NONE) {
        memset(blocks.is_object.values, 1, hic_flags_area(&blocks.is_object));
    } else {
        hic_number_coder coder = hic_number_reader(in);
        code_mask(&coder, &blocks.is_object);
    }
    if (in->failed || background > BACKGROUND_JPEG)
        return hic_damaged(&work->error, "bad block mask");

    const hic_arena_mark mark = hic_arena_here(&work->arena);
    for (uint32_t band = 0; band < target->samples.count; band += blocks.samples.count) {
        const hic_planes bands =
            some_bands(&target->samples, band, hic_band_set_size(band, target->samples.count));
        HIC_TRY(decode_bands(&bands, &blocks, (background_kind)background, in, work));
        hic_arena_rewind(&work->arena, mark);
    }
    return in->left ? hic_damaged(&work->error, "bytes after the last block") : HIC_OK;
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    (void)band_count;
    return type == HIC_UINT8;
}

const hic_method hic_object_dct_method = {
    .id = HIC_METHOD_OBJECT_DCT,
    .version = 1,
    .name = "OBJECT_DCT",
    .takes_text = "unsigned 8-bit integers",
    .uses_nodata_mask = true,
    .is_always_lossy = true,
    .takes = takes,
    .decode = decode,
};

const hic_encoder hic_object_dct_encoder = {
    .method = &hic_object_dct_method,
    .draft_encoder = &hic_hgi_encoder,
    .encode = encode,
};
