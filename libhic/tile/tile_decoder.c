#include "tile/tile_decoder.h"

#include "format/checksum.h"
#include "methods/decoder_registry.h"
#include "tile/validity.h"

typedef struct stored_part {
    uint8_t method_id;
    hic_cursor segments[HIC_SEGMENT_COUNT];
} stored_part;

static stored_part take_side_part(stored_part *rest) {
    stored_part part = {.method_id = hic_get_u8(&rest->segments[0])};
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        if (i == 0 || rest->segments[i].left)
            part.segments[i] = hic_get_block(&rest->segments[i]);
    return part;
}

/* For a method without levels. */
static hic_status decode_and_decimate(const hic_method *method, stored_part *part,
                                      const hic_target *target, hic_work *work) {
    hic_target full = {.full_width = target->full_width, .full_height = target->full_height};
    if (!hic_planes_new(&full.samples, full.full_width, full.full_height, target->samples.count,
                        target->samples.type, &work->arena))
        return hic_no_memory(&work->error);
    HIC_TRY(method->decode(part->segments, &full, work));
    hic_planes_decimate(&full.samples, target->level, &target->samples);
    return HIC_OK;
}

static hic_status decode_part(stored_part part, const hic_target *target, hic_work *work) {
    const hic_planes *planes = &target->samples;
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        if (part.segments[i].failed)
            return hic_damaged(&work->error, "a part runs past its segment");
    if (part.method_id == HIC_CONSTANT_PART) {
        if (part.segments[0].left != hic_pixel_nbytes(planes))
            return hic_damaged(&work->error, "bad constant part");
        hic_planes_fill(planes, part.segments[0].next);
        return HIC_OK;
    }
    const hic_method *method = hic_method_with_id(part.method_id);
    if (!method || !method->takes(planes->type, planes->count))
        return hic_damaged(&work->error, "a method that cannot have coded it");

    const hic_arena_mark mark = hic_arena_here(&work->arena);
    HIC_TRY(target->level && !method->has_levels ? decode_and_decimate(method, &part, target, work)
                                                 : method->decode(part.segments, target, work));
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

static hic_target part_target(const hic_tile_target *target, const hic_planes *planes) {
    return (hic_target){.full_width = target->full_width,
                        .full_height = target->full_height,
                        .level = target->level,
                        .samples = *planes};
}

/* Passes over the part where `planes` is empty. */
static hic_status get_side_part(stored_part *rest, const hic_tile_target *target,
                                const hic_planes *planes, hic_work *work) {
    const stored_part part = take_side_part(rest);
    const hic_target side = part_target(target, planes);
    return planes->count ? decode_part(part, &side, work) : HIC_OK;
}

static hic_status get_samples(stored_part *rest, unsigned flags, const hic_band_set *bands,
                              const hic_tile_target *target, hic_work *work) {
    const hic_method *method = hic_method_with_id(rest->method_id);
    const bool uses_nodata_mask = method && method->uses_nodata_mask;
    const hic_planes *samples = &bands->planes;
    hic_target own = part_target(target, samples);
    if (flags & (HIC_SHARED_NODATA_MASK | HIC_BAND_NODATA_MASKS)) {
        if (!uses_nodata_mask)
            return hic_damaged(&work->error, "a nodata mask that its method cannot use");
        hic_planes nodata_mask;
        if (!hic_planes_new(&nodata_mask, samples->width, samples->height,
                            flags & HIC_SHARED_NODATA_MASK ? 1 : samples->count, HIC_UINT8,
                            &work->arena) ||
            !hic_spread_nodata_mask(&own.valid, &nodata_mask, samples->count, &work->arena))
            return hic_no_memory(&work->error);
        HIC_TRY(get_side_part(rest, target, &nodata_mask, work));
        if (!hic_is_nodata_mask(&nodata_mask))
            return hic_damaged(&work->error, "bad nodata mask");
    }
    const hic_planes valid = own.valid;
    if (method && !method->has_levels)
        own.valid = (hic_planes){0};
    HIC_TRY(decode_part(*rest, &own, work));
    if (uses_nodata_mask && (valid.count || !(flags & HIC_KEEPS_NODATA)))
        hic_restore_nodata(samples, &valid, bands->nodata, flags & HIC_KEEPS_NODATA);
    return HIC_OK;
}

static hic_status get_parts(const hic_pixel_layout *layout, stored_part rest,
                            const hic_tile_target *target, hic_work *work) {
    const unsigned flags = hic_get_u8(&rest.segments[0]);
    const bool can_split = layout->alpha_count && layout->alpha_count < layout->band_count;
    if (flags > HIC_KNOWN_FLAGS || (flags & HIC_ALPHA_APART && !can_split) ||
        (flags & HIC_SHARED_NODATA_MASK && flags & HIC_BAND_NODATA_MASKS))
        return hic_damaged(&work->error, "bad part flags");
    if (layout->mask_count)
        HIC_TRY(get_side_part(&rest, target, &target->tile.masks, work));
    if (!target->tile.samples.count)
        return HIC_OK;

    hic_band_set bands = {target->tile.samples, layout->nodata};
    if (flags & HIC_ALPHA_APART) {
        hic_planes alpha;
        if (!hic_split_off_alpha(layout, &target->tile.samples, &bands, &alpha, &work->arena))
            return hic_no_memory(&work->error);
        HIC_TRY(get_side_part(&rest, target, &alpha, work));
    }
    return get_samples(&rest, flags, &bands, target, work);
}

hic_status hic_decode_tile(const hic_pixel_layout *layout, hic_stored_tile stored,
                           const hic_tile_target *target, hic_work *work) {
    if (stored.kind != HIC_TILE_CODED) {
        hic_tile_fill(&target->tile, layout,
                      stored.kind == HIC_TILE_ABSENT ? layout->blank_pixel
                                                     : stored.segments[0].next);
        return HIC_OK;
    }
    stored_part rest = {.method_id = stored.method_id};
    for (unsigned i = 0; i + target->level < HIC_SEGMENT_COUNT; i++) {
        rest.segments[i] = stored.segments[i];
        if (rest.segments[i].left)
            HIC_TRY(hic_strip_checksum(&rest.segments[i], &work->error));
    }
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    HIC_TRY(get_parts(layout, rest, target, work));
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

hic_status hic_decode_new_tile(const hic_pixel_layout *layout, hic_stored_tile stored,
                               uint32_t width, uint32_t height, hic_tile *tile, hic_work *work) {
    if (!hic_tile_new(tile, layout, width, height, &work->arena))
        return hic_no_memory(&work->error);
    return hic_decode_tile(layout, stored, &(hic_tile_target){width, height, 0, *tile}, work);
}

hic_status hic_methods_of_tile(const hic_pixel_layout *layout, hic_stored_tile stored,
                               uint32_t *used_methods, hic_error *error) {
    if (stored.kind != HIC_TILE_CODED)
        return HIC_OK;
    stored_part rest = {.segments = {stored.segments[0]}};
    const unsigned flags = hic_get_u8(&rest.segments[0]);
    const int side_count = (layout->mask_count > 0) + ((flags & HIC_ALPHA_APART) != 0) +
                           ((flags & (HIC_SHARED_NODATA_MASK | HIC_BAND_NODATA_MASKS)) != 0);
    for (int i = 0; i <= side_count; i++) {
        const unsigned id = i < side_count ? take_side_part(&rest).method_id : stored.method_id;
        if (id >= HIC_METHOD_ID_END)
            return hic_damaged(error, "a method that cannot have coded it");
        *used_methods |= 1u << id;
    }
    return HIC_OK;
}
