#include "methods/object_dct/decoder.h"

#include <string.h>

#include "methods/object_common/band_sets.h"
#include "methods/object_dct/block_mask.h"
#include "methods/object_dct/block_means.h"
#include "methods/object_dct/jpeg_blocks_decoder.h"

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
        hic_bit_coder coder = hic_coder_from(in);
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
