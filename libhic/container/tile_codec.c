#include "container/tile_codec.h"

#include <string.h>

#include "container/checksum.h"
#include "container/validity.h"
#include "methods/choice.h"
#include "methods/registry.h"

/* The first byte of a coded tile. */
enum {
    ALPHA_APART = 1,
    SHARED_FOOTPRINT = 2,
    BAND_FOOTPRINTS = 4,
    KEEPS_NODATA = 8,
    KNOWN_FLAGS = 15
};

/* Some of a tile's bands. */
typedef struct band_set {
    hic_planes planes;
    const uint8_t **nodata;
} band_set;

static bool split_off_alpha(const hic_scheme *scheme, const hic_planes *all, band_set *others,
                            hic_planes *alpha, hic_arena *arena) {
    *alpha = others->planes = *all;
    alpha->count = others->planes.count = 0;
    alpha->data = hic_arena_take(arena, all->count, sizeof *all->data);
    others->planes.data = hic_arena_take(arena, all->count, sizeof *all->data);
    others->nodata = hic_arena_take(arena, all->count, sizeof *others->nodata);
    if (!alpha->data || !others->planes.data || !others->nodata)
        return false;
    for (uint32_t band = 0; band < all->count; band++) {
        hic_planes *set = scheme->is_alpha[band] ? alpha : &others->planes;
        if (set != alpha)
            others->nodata[set->count] = scheme->nodata[band];
        set->data[set->count++] = all->data[band];
    }
    return true;
}

bool hic_recipe_is_lossy(const hic_recipe *recipe) {
    return (recipe->method && recipe->method->is_always_lossy) || hic_allows_loss(&recipe->coding);
}

hic_stored_tile hic_coded_tile_view(const hic_coded_tile *coded) {
    hic_stored_tile stored = {.kind = coded->kind, .method_id = coded->method_id};
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        stored.segments[i] = hic_cursor_on(coded->segments[i].data, coded->segments[i].nbytes);
    return stored;
}

/* ---- Encoding ---- */

typedef struct tile_encoder {
    hic_coded_tile *coded;
    bool has_content[HIC_SEGMENT_COUNT];
    const hic_method *rival; /* as in hic_choice */
    hic_work *work;
} tile_encoder;

static void put_first_pixel(hic_bytes *bytes, const hic_planes *planes) {
    for (uint32_t plane = 0; plane < planes->count; plane++)
        hic_put_bytes(bytes, planes->data[plane], hic_sample_nbytes(planes->type));
}

/* `method` is NULL for a constant part. Every part but the last carries its id and lengths. */
static hic_status put_part(tile_encoder *encoder, const hic_method *method,
                           const hic_source *source, bool is_last) {
    hic_coded_tile *coded = encoder->coded;
    const hic_arena_mark mark = hic_arena_here(&encoder->work->arena);
    hic_bytes part[HIC_SEGMENT_COUNT] = {0};
    hic_status status = HIC_OK;
    if (method)
        status = method->encode(source, part, encoder->work);
    else
        put_first_pixel(&part[0], &source->samples);
    hic_arena_rewind(&encoder->work->arena, mark);

    coded->method_id = method ? (uint8_t)method->id : HIC_CONSTANT_PART;
    coded->used_methods |= 1u << coded->method_id;
    if (!is_last)
        hic_put_u8(&coded->segments[0], coded->method_id);
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++) {
        (is_last ? hic_put_bytes : hic_put_block)(&coded->segments[i], part[i].data,
                                                  part[i].nbytes);
        coded->segments[i].failed |= part[i].failed;
        encoder->has_content[i] |= part[i].nbytes > 0;
    }
    hic_segments_free(part);
    return status;
}

static hic_status put_side_part(tile_encoder *encoder, const hic_planes *planes) {
    if (!planes->count)
        return HIC_OK;
    const hic_method *method = hic_planes_are_constant(planes) ? NULL : hic_mask_method(planes);
    return put_part(encoder, method, &(hic_source){.samples = *planes}, false);
}

static size_t budget_left(const hic_coded_tile *coded, size_t budget_nbytes) {
    const size_t spent_nbytes =
        hic_segments_nbytes(coded->segments) + (size_t)HIC_SEGMENT_COUNT * HIC_CHECKSUM_NBYTES;
    return budget_nbytes > spent_nbytes ? budget_nbytes - spent_nbytes : 1;
}

/* Also gives the source its `valid` planes. */
static hic_status put_footprint(tile_encoder *encoder, hic_source *source, bool is_lossy) {
    hic_arena *arena = &encoder->work->arena;
    hic_planes footprint;
    if (!hic_find_footprint(&footprint, &source->samples, source->nodata, arena))
        return hic_no_memory(&encoder->work->error);
    uint8_t *flags = encoder->coded->segments[0].data;
    /* Among bytes, nodata is a value like any other, and specks of it are cheapest left in place.
     */
    if (footprint.count && !is_lossy && hic_sample_nbytes(source->samples.type) == 1)
        hic_keep_large_holes(&footprint);
    if (!is_lossy && hic_has_nodata(source->nodata, source->samples.count))
        *flags |= KEEPS_NODATA;
    if (footprint.count)
        *flags |= footprint.count == 1 ? SHARED_FOOTPRINT : BAND_FOOTPRINTS;
    if (!hic_spread_footprint(&source->valid, &footprint, source->samples.count, arena))
        return hic_no_memory(&encoder->work->error);
    return put_side_part(encoder, &footprint);
}

static bool describe_surround(const hic_scheme *scheme, const hic_recipe *recipe,
                              hic_source *surround, hic_arena *arena) {
    band_set bands;
    hic_planes alpha;
    hic_planes footprint;
    if (!split_off_alpha(scheme, &recipe->surround, &bands, &alpha, arena) ||
        !hic_find_footprint(&footprint, &bands.planes, bands.nodata, arena))
        return false;
    *surround = (hic_source){.samples = bands.planes,
                             .object = recipe->surround_object,
                             .nodata = bands.nodata,
                             .coding = recipe->coding};
    return hic_spread_footprint(&surround->valid, &footprint, bands.planes.count, arena);
}

static hic_status put_samples(tile_encoder *encoder, const hic_scheme *scheme,
                              const band_set *bands, const hic_recipe *recipe) {
    hic_work *work = encoder->work;
    hic_source source = {.samples = bands->planes,
                         .object = recipe->object,
                         .nodata = bands->nodata,
                         .coding = recipe->coding};
    if (hic_planes_are_constant(&source.samples))
        return put_part(encoder, NULL, &source, true);

    hic_choice choice = {recipe->method, NULL};
    if (!choice.method)
        HIC_TRY(hic_choose_method(&source, &choice, work));
    const hic_method *method = choice.method;
    encoder->rival = choice.rival;
    if (method->uses_footprint)
        HIC_TRY(put_footprint(encoder, &source, hic_recipe_is_lossy(recipe)));
    hic_source surround;
    if (recipe->surround.count) {
        if (!describe_surround(scheme, recipe, &surround, &work->arena))
            return hic_no_memory(&work->error);
        source.surround = &surround;
        source.surround_left = recipe->surround_left;
        source.surround_top = recipe->surround_top;
    }
    if (source.coding.budget_nbytes)
        source.coding.budget_nbytes = budget_left(encoder->coded, source.coding.budget_nbytes);
    return put_part(encoder, method, &source, true);
}

static hic_status put_parts(tile_encoder *encoder, const hic_scheme *scheme, const hic_tile *tile,
                            const hic_recipe *recipe) {
    hic_coded_tile *coded = encoder->coded;
    hic_work *work = encoder->work;
    band_set bands = {tile->samples, scheme->nodata};
    hic_planes alpha = {0};
    if (scheme->alpha_count && hic_recipe_is_lossy(recipe) &&
        !split_off_alpha(scheme, &tile->samples, &bands, &alpha, &work->arena))
        return hic_no_memory(&work->error);
    hic_put_u8(&coded->segments[0], alpha.count ? ALPHA_APART : 0);
    if (coded->segments[0].failed)
        return hic_no_memory(&work->error);

    HIC_TRY(put_side_part(encoder, &tile->masks));
    HIC_TRY(put_side_part(encoder, &alpha));
    HIC_TRY(put_samples(encoder, scheme, &bands, recipe));
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++) {
        if (encoder->has_content[i])
            hic_put_checksum(&coded->segments[i]);
        else
            coded->segments[i].nbytes = 0;
    }
    coded->kind = HIC_TILE_CODED;
    return HIC_OK;
}

/* Leaves the tile absent, with no bytes, unless it is a constant that the index can hold. */
static bool fits_index(const hic_scheme *scheme, const hic_tile *tile, hic_coded_tile *coded) {
    if (!hic_planes_are_constant(&tile->samples) || !hic_planes_are_constant(&tile->masks))
        return false;
    hic_bytes *pixel = &coded->segments[0];
    put_first_pixel(pixel, &tile->samples);
    put_first_pixel(pixel, &tile->masks);
    const bool is_blank = pixel->data && !pixel->failed &&
                          memcmp(pixel->data, scheme->blank_pixel, pixel->nbytes) == 0;
    if (!is_blank && pixel->nbytes <= HIC_INDEXED_PIXEL_NBYTES) {
        coded->kind = HIC_TILE_CONSTANT;
        return true;
    }
    pixel->nbytes = 0;
    return is_blank;
}

/* Replaces `coded` where the method of `recipe` makes less of the tile. */
static hic_status try_rival(const hic_scheme *scheme, const hic_tile *tile,
                            const hic_recipe *recipe, hic_coded_tile *coded, hic_work *work) {
    hic_coded_tile loser = {0};
    const hic_status status = hic_encode_tile(scheme, tile, recipe, &loser, work);
    if (hic_segments_nbytes(loser.segments) < hic_segments_nbytes(coded->segments)) {
        const hic_coded_tile winner = loser;
        loser = *coded;
        *coded = winner;
    }
    hic_segments_free(loser.segments);
    return status;
}

hic_status hic_encode_tile(const hic_scheme *scheme, const hic_tile *tile, const hic_recipe *recipe,
                           hic_coded_tile *coded, hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    tile_encoder encoder = {.coded = coded, .has_content = {true}, .work = work};
    if (!fits_index(scheme, tile, coded))
        HIC_TRY(put_parts(&encoder, scheme, tile, recipe));
    hic_arena_rewind(&work->arena, mark);
    if (hic_segments_failed(coded->segments))
        return hic_no_memory(&work->error);
    hic_recipe other = *recipe;
    other.method = encoder.rival;
    return other.method ? try_rival(scheme, tile, &other, coded, work) : HIC_OK;
}

/* ---- Decoding ---- */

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

static hic_status get_samples(stored_part *rest, unsigned flags, const band_set *bands,
                              const hic_tile_target *target, hic_work *work) {
    const hic_method *method = hic_method_with_id(rest->method_id);
    const bool uses_footprint = method && method->uses_footprint;
    const hic_planes *samples = &bands->planes;
    hic_target own = part_target(target, samples);
    if (flags & (SHARED_FOOTPRINT | BAND_FOOTPRINTS)) {
        if (!uses_footprint)
            return hic_damaged(&work->error, "a footprint that its method cannot use");
        hic_planes footprint;
        if (!hic_planes_new(&footprint, samples->width, samples->height,
                            flags & SHARED_FOOTPRINT ? 1 : samples->count, HIC_UINT8,
                            &work->arena) ||
            !hic_spread_footprint(&own.valid, &footprint, samples->count, &work->arena))
            return hic_no_memory(&work->error);
        HIC_TRY(get_side_part(rest, target, &footprint, work));
        if (!hic_is_footprint(&footprint))
            return hic_damaged(&work->error, "bad footprint");
    }
    const hic_planes valid = own.valid;
    if (method && !method->has_levels)
        own.valid = (hic_planes){0};
    HIC_TRY(decode_part(*rest, &own, work));
    if (uses_footprint && (valid.count || !(flags & KEEPS_NODATA)))
        hic_restore_footprint(samples, &valid, bands->nodata, flags & KEEPS_NODATA);
    return HIC_OK;
}

static hic_status get_parts(const hic_scheme *scheme, stored_part rest,
                            const hic_tile_target *target, hic_work *work) {
    const unsigned flags = hic_get_u8(&rest.segments[0]);
    const bool can_split = scheme->alpha_count && scheme->alpha_count < scheme->band_count;
    if (flags > KNOWN_FLAGS || (flags & ALPHA_APART && !can_split) ||
        (flags & SHARED_FOOTPRINT && flags & BAND_FOOTPRINTS))
        return hic_damaged(&work->error, "bad part flags");
    if (scheme->mask_count)
        HIC_TRY(get_side_part(&rest, target, &target->tile.masks, work));
    if (!target->tile.samples.count)
        return HIC_OK;

    band_set bands = {target->tile.samples, scheme->nodata};
    if (flags & ALPHA_APART) {
        hic_planes alpha;
        if (!split_off_alpha(scheme, &target->tile.samples, &bands, &alpha, &work->arena))
            return hic_no_memory(&work->error);
        HIC_TRY(get_side_part(&rest, target, &alpha, work));
    }
    return get_samples(&rest, flags, &bands, target, work);
}

hic_status hic_decode_tile(const hic_scheme *scheme, hic_stored_tile stored,
                           const hic_tile_target *target, hic_work *work) {
    if (stored.kind != HIC_TILE_CODED) {
        hic_tile_fill(&target->tile, scheme,
                      stored.kind == HIC_TILE_ABSENT ? scheme->blank_pixel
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
    HIC_TRY(get_parts(scheme, rest, target, work));
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

hic_status hic_methods_of_tile(const hic_scheme *scheme, hic_stored_tile stored,
                               uint32_t *used_methods, hic_error *error) {
    if (stored.kind != HIC_TILE_CODED)
        return HIC_OK;
    stored_part rest = {.segments = {stored.segments[0]}};
    const unsigned flags = hic_get_u8(&rest.segments[0]);
    const int side_count = (scheme->mask_count > 0) + ((flags & ALPHA_APART) != 0) +
                           ((flags & (SHARED_FOOTPRINT | BAND_FOOTPRINTS)) != 0);
    for (int i = 0; i <= side_count; i++) {
        const unsigned id = i < side_count ? take_side_part(&rest).method_id : stored.method_id;
        if (id >= HIC_METHOD_ID_END)
            return hic_damaged(error, "a method that cannot have coded it");
        *used_methods |= 1u << id;
    }
    return HIC_OK;
}
