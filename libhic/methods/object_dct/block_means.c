#include "methods/object_dct/block_means.h"

#include <string.h>

#include "methods/object_common/band_sets.h"
#include "methods/object_common/grid.h"
#include "methods/object_dct/libjpeg/picture.h"

/* Means and steps are counted in eighths of a sample value, as JPEG counts a block's mean. */
enum { FRACTION_BITS = 3, WHOLE = 1 << FRACTION_BITS };

/* One grid of grey means, or three of luma and the orange and green differences (YCoCg-R). */
typedef struct means {
    hic_grid grids[HIC_COLOUR_BANDS];
    uint32_t count;
    int32_t steps[HIC_COLOUR_BANDS];
} means;

static hic_status new_means(means *made, const hic_blocks *blocks, uint8_t step_eighths,
                            hic_work *work) {
    const int32_t colour_step = HIC_MAX(2 * step_eighths, WHOLE);
    *made = (means){.count = blocks->samples.count == 1 ? 1 : HIC_COLOUR_BANDS,
                    .steps = {HIC_MAX(step_eighths, WHOLE), colour_step, colour_step}};
    for (uint32_t i = 0; i < made->count; i++)
        if (!hic_grid_new(&made->grids[i], blocks->is_object.width, blocks->is_object.height,
                          &work->arena))
            return hic_no_memory(&work->error);
    return HIC_OK;
}

static uint8_t *block_at(const hic_blocks *blocks, uint32_t band, uint32_t index) {
    const uint32_t width = blocks->is_object.width;
    return (uint8_t *)hic_row(&blocks->samples, band, index / width * HIC_BLOCK_SIDE) +
           index % width * HIC_BLOCK_SIDE;
}

static int32_t mean_of(const uint8_t *block, size_t stride) {
    int32_t sum = 0;
    for (size_t y = 0; y < HIC_BLOCK_SIDE; y++)
        for (size_t x = 0; x < HIC_BLOCK_SIDE; x++)
            sum += block[y * stride + x];
    return hic_divide_nearest(sum, HIC_BLOCK_SIDE * HIC_BLOCK_SIDE / WHOLE);
}

static void measure_block(const hic_blocks *blocks, uint32_t index, const means *found) {
    int32_t values[HIC_COLOUR_BANDS] = {0};
    for (uint32_t band = 0; band < found->count; band++)
        values[band] = mean_of(block_at(blocks, band, index), blocks->samples.row_stride);
    if (found->count > 1) {
        const int32_t orange = values[0] - values[2];
        const int32_t purple = values[2] + (orange >> 1);
        values[2] = values[1] - purple;
        values[1] = orange;
        values[0] = purple + (values[2] >> 1);
    }
    for (uint32_t i = 0; i < found->count; i++)
        found->grids[i].values[index] = hic_divide_nearest(values[i], found->steps[i]);
}

static void paint_block(const hic_blocks *blocks, uint32_t index, const means *stored) {
    int64_t values[HIC_COLOUR_BANDS] = {0};
    for (uint32_t i = 0; i < stored->count; i++)
        values[i] = (int64_t)stored->grids[i].values[index] * stored->steps[i];
    if (stored->count > 1) {
        const int64_t orange = values[1];
        const int64_t purple = values[0] - (values[2] >> 1);
        values[1] = purple + values[2];
        values[2] = purple - (orange >> 1);
        values[0] = values[2] + orange;
    }
    const size_t stride = blocks->samples.row_stride;
    for (uint32_t band = 0; band < stored->count; band++) {
        uint8_t *block = block_at(blocks, band, index);
        const int64_t sample = (values[band] + WHOLE / 2) >> FRACTION_BITS;
        for (size_t y = 0; y < HIC_BLOCK_SIDE; y++)
            memset(block + y * stride, (int)HIC_CLAMP(sample, 0, UINT8_MAX), HIC_BLOCK_SIDE);
    }
}

hic_status hic_put_block_means(const hic_blocks *blocks, uint8_t step_eighths, hic_bytes *out,
                               hic_work *work) {
    means found;
    HIC_TRY(new_means(&found, blocks, step_eighths, work));
    for (uint32_t index = 0; index < hic_flags_area(&blocks->is_object); index++)
        if (!blocks->is_object.values[index])
            measure_block(blocks, index, &found);

    hic_put_u8(out, step_eighths);
    hic_bit_coder coder = hic_coder_into(out);
    for (uint32_t i = 0; i < found.count; i++)
        hic_code_grid(&coder, &found.grids[i], blocks->is_object.values);
    hic_finish_arithmetic(&coder.writer);
    return HIC_OK;
}

hic_status hic_get_block_means(const hic_blocks *blocks, hic_cursor *in, hic_work *work) {
    means stored;
    HIC_TRY(new_means(&stored, blocks, hic_get_u8(in), work));
    hic_bit_coder coder = hic_coder_from(in);
    for (uint32_t i = 0; i < stored.count; i++)
        hic_code_grid(&coder, &stored.grids[i], blocks->is_object.values);
    if (in->failed)
        return hic_damaged(&work->error, "block means cut short");

    for (uint32_t index = 0; index < hic_flags_area(&blocks->is_object); index++)
        if (!blocks->is_object.values[index])
            paint_block(blocks, index, &stored);
    return HIC_OK;
}
