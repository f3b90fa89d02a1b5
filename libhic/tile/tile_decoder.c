#include "tile/tile_decoder.h"

#include "format/checksum.h"
#include "methods/decoder_registry.h"
#include "tile/band_directory.h"
#include "tile/resample/reduce.h"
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
        return hic_wrong_method(&work->error);

    const hic_arena_mark mark = hic_arena_here(&work->arena);
    HIC_TRY(target->level && !method->has_levels ? decode_and_decimate(method, &part, target, work)
                                                 : method->decode(part.segments, target, work));
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

static hic_status decode_side_part(stored_part part, const hic_target *target, hic_work *work) {
    if (hic_has_mean_levels(part.method_id))
        return hic_wrong_method(&work->error);
    return decode_part(part, target, work);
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
    return planes->count ? decode_side_part(part, &side, work) : HIC_OK;
}

/* A method with mean levels needs it at the full size, so all its pieces lie in segment 0. */
static hic_status get_whole_nodata_mask(stored_part *rest, const hic_tile_target *target,
                                        uint32_t count, hic_planes *whole, hic_work *work) {
    stored_part part = {.method_id = hic_get_u8(&rest->segments[0])};
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        part.segments[i] = hic_get_block(&rest->segments[0]);
    if (!hic_planes_new(whole, target->full_width, target->full_height, count, HIC_UINT8,
                        &work->arena))
        return hic_no_memory(&work->error);
    return decode_side_part(part, &(hic_target){whole->width, whole->height, 0, .samples = *whole},
                            work);
}

/* Gives the planes that the method needs, and those of the target's level. */
static hic_status get_nodata_mask(const hic_pixel_layout *layout, stored_part *rest, uint32_t count,
                                  const hic_tile_target *target, hic_planes *coded,
                                  hic_planes *at_level, hic_work *work) {
    const hic_planes *samples = &target->tile.samples;
    const bool is_whole = hic_has_mean_levels(rest->method_id);
    if (!hic_planes_new(at_level, samples->width, samples->height, count, HIC_UINT8, &work->arena))
        return hic_no_memory(&work->error);
    *coded = *at_level;
    HIC_TRY(is_whole ? get_whole_nodata_mask(rest, target, count, coded, work)
                     : get_side_part(rest, target, coded, work));
    if (!hic_is_nodata_mask(coded))
        return hic_damaged(&work->error, "bad nodata mask");
    if (!is_whole || !target->level) {
        *at_level = *coded;
        return HIC_OK;
    }
    const hic_tile whole = {{coded->width, coded->height, .type = layout->type}, *coded};
    return hic_reduce_tile(layout, &whole, target->level, &(hic_tile){.masks = *at_level}, work);
}

static hic_status get_samples(const hic_pixel_layout *layout, stored_part *rest, unsigned flags,
                              const hic_band_set *bands, const hic_tile_target *target,
                              hic_work *work) {
    const hic_method *method = hic_method_with_id(rest->method_id);
    const bool uses_nodata_mask = method && method->uses_nodata_mask;
    const hic_planes *samples = &bands->planes;
    hic_target own = part_target(target, samples);
    hic_planes valid = {0};
    if (flags & (HIC_SHARED_NODATA_MASK | HIC_BAND_NODATA_MASKS)) {
        if (!uses_nodata_mask)
            return hic_damaged(&work->error, "a nodata mask that its method cannot use");
        hic_planes coded, at_level;
        HIC_TRY(get_nodata_mask(layout, rest, flags & HIC_SHARED_NODATA_MASK ? 1 : samples->count,
                                target, &coded, &at_level, work));
        if (!hic_spread_nodata_mask(&own.valid, &coded, samples->count, &work->arena) ||
            !hic_spread_nodata_mask(&valid, &at_level, samples->count, &work->arena))
            return hic_no_memory(&work->error);
    }
    if (method && !method->has_levels)
        own.valid = (hic_planes){0};
    HIC_TRY(decode_part(*rest, &own, work));
    if (uses_nodata_mask && (valid.count || !(flags & HIC_KEEPS_NODATA)))
        hic_restore_nodata(samples, &valid, bands->nodata, flags & HIC_KEEPS_NODATA);
    return HIC_OK;
}

/* With mean levels, the other parts would have to be reduced too, so they must be trivial. */
static bool suits_mean_levels(const hic_pixel_layout *layout, unsigned flags,
                              hic_cursor after_flags) {
    return layout->tile_resampling == HIC_AVERAGE && !(flags & HIC_ALPHA_APART) &&
           (!layout->mask_count || hic_get_u8(&after_flags) == HIC_CONSTANT_PART);
}

static hic_status get_parts(const hic_pixel_layout *layout, stored_part rest,
                            const hic_tile_target *target, hic_work *work) {
    const unsigned flags = hic_get_u8(&rest.segments[0]);
    const bool can_split = layout->alpha_count && layout->alpha_count < layout->band_count;
    if (flags > HIC_KNOWN_FLAGS || (flags & HIC_ALPHA_APART && !can_split) ||
        (flags & HIC_SHARED_NODATA_MASK && flags & HIC_BAND_NODATA_MASKS))
        return hic_damaged(&work->error, "bad part flags");
    if (hic_has_mean_levels(rest.method_id) && !suits_mean_levels(layout, flags, rest.segments[0]))
        return hic_wrong_method(&work->error);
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
    return get_samples(layout, &rest, flags, &bands, target, work);
}

unsigned hic_segments_needed(const hic_pixel_layout *layout, unsigned method_id, unsigned level) {
    return HIC_SEGMENT_COUNT - (hic_is_reduced_on_reading(layout, method_id) ? 0 : level);
}

static hic_status decode_and_reduce(const hic_pixel_layout *layout, hic_stored_tile stored,
                                    const hic_tile_target *target, hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    hic_tile_target full = {target->full_width, target->full_height, .level = 0};
    if (!hic_tile_new(&full.tile, layout, full.full_width, full.full_height, &work->arena))
        return hic_no_memory(&work->error);
    full.tile.samples.count = target->tile.samples.count;
    HIC_TRY(hic_decode_tile(layout, stored, &full, work));
    HIC_TRY(hic_reduce_tile(layout, &full.tile, target->level, &target->tile, work));
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

/* Segments that were not fetched are empty, and count as long enough. */
static hic_status open_directory(hic_directory_reader *directory, const hic_pixel_layout *layout,
                                 hic_stored_tile stored, unsigned segment_count, hic_error *error) {
    size_t nbytes[HIC_SEGMENT_COUNT];
    for (unsigned i = 0; i < HIC_SEGMENT_COUNT; i++)
        nbytes[i] = i < segment_count ? stored.segments[i].left : UINT32_MAX;
    return hic_open_directory(directory, layout, stored.segments[0], nbytes, error);
}

static hic_status next_band(hic_directory_reader *directory, hic_stored_tile stored,
                            unsigned segment_count, hic_stored_tile *band, hic_error *error) {
    hic_band_entry entry;
    HIC_TRY(hic_next_band_entry(directory, &entry, error));
    *band = (hic_stored_tile){.kind = HIC_TILE_CODED, .method_id = entry.method_id};
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        if (entry.pieces[i].nbytes && entry.pieces[i].segment < segment_count)
            band->segments[i] = hic_cursor_on(stored.segments[entry.pieces[i].segment].next +
                                                  entry.pieces[i].offset,
                                              entry.pieces[i].nbytes);
    return HIC_OK;
}

static hic_status decode_bands(const hic_pixel_layout *layout, hic_stored_tile stored,
                               const hic_tile_target *target, hic_work *work) {
    const unsigned segment_count = HIC_SEGMENT_COUNT - target->level;
    hic_directory_reader directory;
    for (unsigned i = 0; i < segment_count && !stored.bands; i++)
        if (stored.segments[i].left)
            HIC_TRY(hic_strip_checksum((hic_cursor[]){stored.segments[i]}, &work->error));
    if (!stored.bands)
        HIC_TRY(open_directory(&directory, layout, stored, segment_count, &work->error));
    for (uint32_t band = 0; band < layout->band_count; band++) {
        hic_stored_tile own = stored.bands ? stored.bands[band] : stored;
        if (!stored.bands)
            HIC_TRY(next_band(&directory, stored, segment_count, &own, &work->error));
        uint8_t *masks[2];
        hic_tile_target one = *target;
        one.tile = hic_band_of_tile(layout, &target->tile, band, masks);
        if (band && layout->own_mask_count <= 1)
            one.tile.masks.count = 0;
        const hic_pixel_layout own_layout = hic_layout_of_band(layout, band);
        if (own.kind == HIC_TILE_CODED && (one.tile.samples.count || one.tile.masks.count))
            HIC_TRY(hic_decode_tile(&own_layout, own, &one, work));
    }
    return HIC_OK;
}

hic_status hic_decode_tile(const hic_pixel_layout *layout, hic_stored_tile stored,
                           const hic_tile_target *target, hic_work *work) {
    if (stored.kind == HIC_TILE_CODED && stored.method_id == HIC_METHOD_BANDS)
        return decode_bands(layout, stored, target, work);
    /* A constant is its own mean, but for the rounding of 64-bit integers to doubles. */
    const bool is_own_mean =
        stored.kind == HIC_TILE_ABSENT || (stored.kind == HIC_TILE_CONSTANT &&
                                           layout->type != HIC_INT64 && layout->type != HIC_UINT64);
    if (target->level && !is_own_mean && hic_is_reduced_on_reading(layout, stored.method_id))
        return decode_and_reduce(layout, stored, target, work);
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

static hic_status methods_of_bands(const hic_pixel_layout *layout, hic_stored_tile stored,
                                   uint32_t *sample_methods, uint32_t *used_methods,
                                   hic_error *error) {
    hic_directory_reader directory;
    HIC_TRY(open_directory(&directory, layout, stored, HIC_SEGMENT_COUNT, error));
    const hic_pixel_layout own_layout = hic_layout_of_band(layout, 0);
    for (uint32_t band = 0; band < layout->band_count; band++) {
        hic_stored_tile own;
        HIC_TRY(next_band(&directory, stored, HIC_SEGMENT_COUNT, &own, error));
        HIC_TRY(hic_methods_of_tile(&own_layout, own, used_methods, error));
        *sample_methods |= 1u << own.method_id;
    }
    *used_methods |= 1u << HIC_METHOD_BANDS;
    return HIC_OK;
}

uint32_t hic_sample_methods_of_tile(const hic_pixel_layout *layout, hic_stored_tile stored) {
    uint32_t methods = 0;
    if (stored.kind == HIC_TILE_CODED && stored.method_id == HIC_METHOD_BANDS)
        methods_of_bands(layout, stored, &methods, &(uint32_t){0}, NULL);
    else if (stored.kind == HIC_TILE_CODED)
        methods = 1u << stored.method_id;
    return methods;
}

static int count_side_parts(const hic_pixel_layout *layout, unsigned flags) {
    return (layout->mask_count > 0) + ((flags & HIC_ALPHA_APART) != 0) +
           ((flags & (HIC_SHARED_NODATA_MASK | HIC_BAND_NODATA_MASKS)) != 0);
}

hic_status hic_find_samples(const hic_pixel_layout *layout, hic_stored_tile stored,
                            hic_cursor *samples, hic_error *error) {
    stored_part rest = {.segments = {stored.segments[0]}};
    HIC_TRY(hic_strip_checksum(&rest.segments[0], error));
    for (int i = count_side_parts(layout, hic_get_u8(&rest.segments[0])); i > 0; i--)
        take_side_part(&rest);
    *samples = rest.segments[0];
    return HIC_OK;
}

hic_status hic_methods_of_tile(const hic_pixel_layout *layout, hic_stored_tile stored,
                               uint32_t *used_methods, hic_error *error) {
    if (stored.kind != HIC_TILE_CODED)
        return HIC_OK;
    if (stored.method_id == HIC_METHOD_BANDS)
        return methods_of_bands(layout, stored, &(uint32_t){0}, used_methods, error);
    stored_part rest = {.segments = {stored.segments[0]}};
    const int side_count = count_side_parts(layout, hic_get_u8(&rest.segments[0]));
    for (int i = 0; i <= side_count; i++) {
        const unsigned id = i < side_count ? take_side_part(&rest).method_id : stored.method_id;
        if (id >= HIC_METHOD_ID_END)
            return hic_wrong_method(error);
        *used_methods |= 1u << id;
    }
    return HIC_OK;
}
