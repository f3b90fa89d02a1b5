#include "tile/resample/reduce.h"

#include <string.h>

#include "tile/resample/blend.h"
#include "tile/resample/halve.h"
#include "tile/validity.h"

static bool new_half(hic_tile *half, const hic_tile *whole, hic_arena *arena) {
    const uint32_t width = hic_level_side(whole->samples.width, 1);
    const uint32_t height = hic_level_side(whole->samples.height, 1);
    return hic_planes_new(&half->samples, width, height, whole->samples.count, whole->samples.type,
                          arena) &&
           hic_planes_new(&half->masks, width, height, whole->masks.count, HIC_UINT8, arena);
}

/*
 * Leaves the result in halving->source. Blended bands are made only if they may hide others, and at
 * once from the full size, since each step to the nearest entry would add its error.
 */
static hic_status halve_repeatedly(hic_halving *halving, unsigned count, hic_work *work) {
    const hic_tile full = halving->source;
    for (unsigned level = 1; level <= count; level++) {
        hic_tile half;
        if (!new_half(&half, &halving->source, &work->arena) || !hic_halve(halving, &half, work) ||
            (half.samples.count > 1 &&
             !hic_blend_bands(halving->layout, &full, level, &half.samples, work)))
            return hic_no_memory(&work->error);
        halving->source = half;
    }
    return HIC_OK;
}

hic_status hic_reduce_tile(const hic_pixel_layout *layout, const hic_tile *source, unsigned level,
                           const hic_tile *target, hic_work *work) {
    if (layout->tile_resampling == HIC_NEAREST) {
        hic_tile_decimate(source, level, target);
        return HIC_OK;
    }
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    hic_halving halving = {
        .layout = layout, .resampling = layout->tile_resampling, .source = *source};
    HIC_TRY(halve_repeatedly(&halving, level - 1, work));
    if (!hic_halve(&halving, target, work) ||
        !hic_blend_bands(layout, source, level, &target->samples, work))
        return hic_no_memory(&work->error);
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

static bool hides_by_mask_or_alpha(const hic_pixel_layout *layout, const hic_tile *tile) {
    if (!hic_planes_are_constant(&tile->masks))
        return true;
    for (uint32_t plane = 0; plane < layout->own_mask_count; plane++)
        if (!*tile->masks.data[plane])
            return true;
    static const uint8_t zero[HIC_LARGEST_SAMPLE_NBYTES];
    uint8_t marks[HIC_MAX_TILE_SIZE];
    memset(marks, 1, tile->samples.width);
    const uint32_t last = layout->band_count - 1;
    /* A mean of signed alpha may be 0 though no sample is, and then hides at the next level. */
    if (last && layout->is_alpha[last] && hic_is_signed_integer(layout->type))
        return true;
    for (uint32_t y = 0; last && layout->is_alpha[last] && y < tile->samples.height; y++)
        hic_unmark_nodata(&tile->samples, last, y, zero, marks);
    return memchr(marks, 0, tile->samples.width) != NULL;
}

hic_status hic_has_plain_means(const hic_pixel_layout *layout, const hic_tile *tile, bool *holds,
                               hic_work *work) {
    *holds = layout->tile_resampling == HIC_AVERAGE && !layout->lookups && !layout->nodata_pixel &&
             !hides_by_mask_or_alpha(layout, tile);
    if (!*holds || !hic_has_nodata(layout->nodata, layout->band_count))
        return HIC_OK;
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    hic_halving halving = {.layout = layout, .resampling = HIC_AVERAGE, .source = *tile};
    HIC_TRY(halve_repeatedly(&halving, HIC_SEGMENT_COUNT - 1, work));
    hic_arena_rewind(&work->arena, mark);
    *holds = !halving.met_nodata;
    return HIC_OK;
}
