#include "tile/tile_encoder.h"

#include <string.h>

#include "format/checksum.h"
#include "methods/selection/method_selection.h"
#include "tile/band_directory.h"
#include "tile/resample/reduce.h"
#include "tile/validity.h"

bool hic_params_are_lossy(const hic_encode_params *params) {
    return hic_is_always_lossy(params->encoder) || hic_allows_loss(&params->coding);
}

hic_stored_tile hic_coded_tile_view(const hic_coded_tile *coded) {
    hic_stored_tile stored = {.kind = coded->kind, .method_id = coded->method_id};
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        stored.segments[i] = hic_cursor_on(coded->segments[i].data, coded->segments[i].nbytes);
    return stored;
}

typedef struct tile_job {
    const hic_pixel_layout *layout;
    const hic_tile *tile;
    const hic_encode_params *params;
    hic_coded_tile *coded;
    bool has_content[HIC_SEGMENT_COUNT];
    hic_method_selection selection; /* for the samples */
    hic_work *work;
} tile_job;

static void put_first_pixel(hic_bytes *bytes, const hic_planes *planes) {
    for (uint32_t plane = 0; plane < planes->count; plane++)
        hic_put_bytes(bytes, planes->data[plane], hic_sample_nbytes(planes->type));
}

typedef enum part_kind {
    SIDE_PART,       /* with its method's id, and a block in each segment */
    WHOLE_SIDE_PART, /* the same, with all blocks in segment 0 */
    LAST_PART
} part_kind;

static hic_status encode_part(const hic_encoder *encoder, const hic_source *source,
                              hic_bytes part[HIC_SEGMENT_COUNT], hic_work *work) {
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    const hic_status status = encoder->encode(source, part, work);
    hic_arena_rewind(&work->arena, mark);
    return hic_segments_failed(part) ? hic_no_memory(&work->error) : status;
}

/* Replaces a side part and its encoder where the slow method, if any, makes less of it. */
static hic_status try_slow_part(const hic_encoder **encoder, const hic_source *source,
                                hic_bytes part[HIC_SEGMENT_COUNT], hic_work *work) {
    const hic_encoder *slow = hic_slow_encoder(source);
    if (!slow || hic_segments_nbytes(part) <= HIC_SLOW_GAIN_NBYTES)
        return HIC_OK;
    hic_bytes other[HIC_SEGMENT_COUNT] = {0};
    const hic_status status = encode_part(slow, source, other, work);
    if (hic_segments_nbytes(other) + HIC_SLOW_GAIN_NBYTES < hic_segments_nbytes(part)) {
        hic_segments_free(part);
        memcpy(part, other, sizeof other);
        *encoder = slow;
    } else {
        hic_segments_free(other);
    }
    return status;
}

/* `encoder` is NULL for a constant part. */
static hic_status put_part(tile_job *job, const hic_encoder *encoder, const hic_source *source,
                           part_kind kind) {
    hic_coded_tile *coded = job->coded;
    hic_bytes part[HIC_SEGMENT_COUNT] = {0};
    hic_status status = HIC_OK;
    if (encoder)
        status = encode_part(encoder, source, part, job->work);
    else
        put_first_pixel(&part[0], &source->samples);
    if (status == HIC_OK && encoder && kind != LAST_PART)
        status = try_slow_part(&encoder, source, part, job->work);

    coded->method_id = encoder ? (uint8_t)encoder->method->id : HIC_CONSTANT_PART;
    coded->used_methods |= 1u << coded->method_id;
    if (kind != LAST_PART)
        hic_put_u8(&coded->segments[0], coded->method_id);
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++) {
        const int segment = kind == WHOLE_SIDE_PART ? 0 : i;
        (kind == LAST_PART ? hic_put_bytes : hic_put_block)(&coded->segments[segment], part[i].data,
                                                            part[i].nbytes);
        coded->segments[segment].failed |= part[i].failed;
        job->has_content[segment] |= part[i].nbytes > 0;
    }
    hic_segments_free(part);
    return status;
}

static hic_status put_side_part(tile_job *job, const hic_planes *planes, part_kind kind) {
    if (!planes->count)
        return HIC_OK;
    /* A named method keeps its file readable by the release that brought that method. */
    const hic_encode_params *params = job->params;
    const bool names_old_method =
        params->encoder && params->encoder->method->id <= HIC_LAST_METHOD_OF_1_0;
    const hic_source source = {
        .samples = *planes,
        .coding = {.has_max_effort = params->coding.has_max_effort,
                   .is_for_release_1_0 = params->coding.is_for_release_1_0 || names_old_method}};
    const hic_encoder *encoder = NULL;
    if (!hic_planes_are_constant(planes))
        HIC_TRY(hic_select_mask_encoder(&source, &encoder, job->work));
    return put_part(job, encoder, &source, kind);
}

static size_t budget_left(const hic_coded_tile *coded, size_t budget_nbytes) {
    const size_t spent_nbytes =
        hic_segments_nbytes(coded->segments) + (size_t)HIC_SEGMENT_COUNT * HIC_CHECKSUM_NBYTES;
    return budget_nbytes > spent_nbytes ? budget_nbytes - spent_nbytes : 1;
}

/* Replaces *encoder by its sibling with mean levels, where that gives the tile's overviews. */
static hic_status consider_means(const tile_job *job, const hic_source *source,
                                 const hic_encoder **encoder) {
    const hic_encoder *sibling = (*encoder)->mean_encoder;
    bool holds = sibling && !hic_params_are_lossy(job->params) &&
                 sibling->method->takes(source->samples.type, source->samples.count);
    if (holds)
        HIC_TRY(hic_has_plain_means(job->layout, job->tile, &holds, job->work));
    if (holds && (!sibling->suits || sibling->suits(source, job->work)))
        *encoder = sibling;
    return HIC_OK;
}

/* Also gives the source its `valid` planes, and settles the encoder. */
static hic_status put_nodata_mask(tile_job *job, hic_source *source, const hic_encoder **encoder) {
    hic_arena *arena = &job->work->arena;
    const uint32_t band_count = source->samples.count;
    const bool is_lossy = hic_params_are_lossy(job->params);
    hic_planes nodata_mask;
    if (!hic_find_nodata_mask(&nodata_mask, &source->samples, source->nodata, arena) ||
        !hic_spread_nodata_mask(&source->valid, &nodata_mask, band_count, arena))
        return hic_no_memory(&job->work->error);
    HIC_TRY(consider_means(job, source, encoder));
    const bool has_means = (*encoder)->method->has_mean_levels;
    /*
     * Among bytes, nodata is a value like any other, and specks of it are cheapest left in place.
     */
    if (nodata_mask.count && !is_lossy && !has_means &&
        hic_sample_nbytes(source->samples.type) == 1) {
        hic_keep_large_holes(&nodata_mask);
        if (!hic_spread_nodata_mask(&source->valid, &nodata_mask, band_count, arena))
            return hic_no_memory(&job->work->error);
    }
    uint8_t *flags = job->coded->segments[0].data;
    if (!is_lossy && hic_has_nodata(source->nodata, band_count))
        *flags |= HIC_KEEPS_NODATA;
    if (nodata_mask.count)
        *flags |= nodata_mask.count == 1 ? HIC_SHARED_NODATA_MASK : HIC_BAND_NODATA_MASKS;
    return put_side_part(job, &nodata_mask, has_means ? WHOLE_SIDE_PART : SIDE_PART);
}

static bool describe_surround(const hic_pixel_layout *layout, const hic_encode_params *params,
                              hic_source *surround, hic_arena *arena) {
    hic_band_set bands;
    hic_planes alpha;
    hic_planes nodata_mask;
    if (!hic_split_off_alpha(layout, &params->surround, &bands, &alpha, arena) ||
        !hic_find_nodata_mask(&nodata_mask, &bands.planes, bands.nodata, arena))
        return false;
    *surround = (hic_source){.samples = bands.planes,
                             .object = params->surround_object,
                             .nodata = bands.nodata,
                             .coding = params->coding};
    return hic_spread_nodata_mask(&surround->valid, &nodata_mask, bands.planes.count, arena);
}

static hic_status put_samples(tile_job *job, const hic_band_set *bands) {
    const hic_encode_params *params = job->params;
    hic_work *work = job->work;
    hic_source source = {.samples = bands->planes,
                         .object = params->object,
                         .nodata = bands->nodata,
                         .palette = job->layout->palette_count ? job->layout->palette : NULL,
                         .palette_count = job->layout->palette_count,
                         .coding = params->coding,
                         .jpeg = params->jpeg};
    if (hic_planes_are_constant(&source.samples))
        return put_part(job, NULL, &source, LAST_PART);

    job->selection.encoder = params->encoder;
    if (!params->encoder)
        HIC_TRY(hic_select_method(&source, &job->selection, work));
    const hic_encoder *encoder = job->selection.encoder;
    if (encoder->method->uses_nodata_mask)
        HIC_TRY(put_nodata_mask(job, &source, &encoder));
    hic_source surround;
    if (params->surround.count) {
        if (!describe_surround(job->layout, params, &surround, &work->arena))
            return hic_no_memory(&work->error);
        source.surround = &surround;
        source.surround_left = params->surround_left;
        source.surround_top = params->surround_top;
    }
    if (source.coding.budget_nbytes)
        source.coding.budget_nbytes = budget_left(job->coded, source.coding.budget_nbytes);
    return put_part(job, encoder, &source, LAST_PART);
}

static hic_status put_parts(tile_job *job) {
    const hic_pixel_layout *layout = job->layout;
    const hic_tile *tile = job->tile;
    hic_coded_tile *coded = job->coded;
    hic_work *work = job->work;
    hic_band_set bands = {tile->samples, layout->nodata};
    hic_planes alpha = {0};
    if (layout->alpha_count && hic_params_are_lossy(job->params) &&
        !hic_split_off_alpha(layout, &tile->samples, &bands, &alpha, &work->arena))
        return hic_no_memory(&work->error);
    hic_put_u8(&coded->segments[0], alpha.count ? HIC_ALPHA_APART : 0);
    if (coded->segments[0].failed)
        return hic_no_memory(&work->error);

    HIC_TRY(put_side_part(job, &tile->masks, SIDE_PART));
    HIC_TRY(put_side_part(job, &alpha, SIDE_PART));
    HIC_TRY(put_samples(job, &bands));
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++) {
        if (job->has_content[i])
            hic_put_checksum(&coded->segments[i]);
        else
            coded->segments[i].nbytes = 0;
    }
    coded->kind = HIC_TILE_CODED;
    return HIC_OK;
}

/* Leaves the tile absent, with no bytes, unless it is a constant that the index can hold. */
static bool fits_index(const hic_pixel_layout *layout, const hic_tile *tile,
                       hic_coded_tile *coded) {
    if (!hic_planes_are_constant(&tile->samples) || !hic_planes_are_constant(&tile->masks))
        return false;
    hic_bytes *pixel = &coded->segments[0];
    put_first_pixel(pixel, &tile->samples);
    put_first_pixel(pixel, &tile->masks);
    const bool is_blank = pixel->data && !pixel->failed &&
                          memcmp(pixel->data, layout->blank_pixel, pixel->nbytes) == 0;
    if (!is_blank && pixel->nbytes <= HIC_INDEXED_PIXEL_NBYTES) {
        coded->kind = HIC_TILE_CONSTANT;
        return true;
    }
    pixel->nbytes = 0;
    return is_blank;
}

static hic_status put_with_one_method(tile_job *job) {
    const hic_arena_mark mark = hic_arena_here(&job->work->arena);
    job->has_content[0] = true;
    HIC_TRY(put_parts(job));
    hic_arena_rewind(&job->work->arena, mark);
    return hic_segments_failed(job->coded->segments) ? hic_no_memory(&job->work->error) : HIC_OK;
}

void hic_keep_smaller(hic_coded_tile *coded, hic_coded_tile *other, size_t gain_nbytes) {
    if (hic_segments_nbytes(other->segments) + gain_nbytes < hic_segments_nbytes(coded->segments)) {
        const hic_coded_tile winner = *other;
        *other = *coded;
        *coded = winner;
    }
    hic_segments_free(other->segments);
}

/* Replaces the job's tile where `encoder`, unless NULL, saves more than the given bytes. */
static hic_status try_alternative(const tile_job *job, const hic_encoder *encoder,
                                  size_t gain_nbytes) {
    if (!encoder)
        return HIC_OK;
    hic_encode_params params = *job->params;
    params.encoder = encoder;
    hic_coded_tile other = {0};
    const hic_status status = put_with_one_method(&(tile_job){.layout = job->layout,
                                                              .tile = job->tile,
                                                              .params = &params,
                                                              .coded = &other,
                                                              .work = job->work});
    hic_keep_smaller(job->coded, &other, gain_nbytes);
    return status;
}

static hic_status put_together(const hic_pixel_layout *layout, const hic_tile *tile,
                               const hic_encode_params *params, hic_coded_tile *coded,
                               hic_work *work) {
    tile_job job = {.layout = layout, .tile = tile, .params = params, .coded = coded, .work = work};
    HIC_TRY(put_with_one_method(&job));
    HIC_TRY(try_alternative(&job, job.selection.alternative, 0));
    return try_alternative(
        &job, job.selection.slow,
        hic_slow_gain_nbytes(&job.selection, hic_segments_nbytes(coded->segments)));
}

static hic_encode_params params_of_band(const hic_pixel_layout *layout,
                                        const hic_encode_params *params, uint32_t band) {
    if (layout->is_alpha[band] && hic_params_are_lossy(params))
        return (hic_encode_params){.coding.has_max_effort = params->coding.has_max_effort};
    hic_encode_params own = *params;
    if (own.surround.count) {
        own.surround.data += band;
        own.surround.count = 1;
    }
    if (own.coding.budget_nbytes) {
        const size_t overhead_nbytes =
            hic_max_directory_nbytes(layout) + (size_t)HIC_SEGMENT_COUNT * HIC_CHECKSUM_NBYTES;
        const size_t left_nbytes =
            own.coding.budget_nbytes - HIC_MIN(own.coding.budget_nbytes, overhead_nbytes);
        own.coding.budget_nbytes = HIC_MAX(left_nbytes / layout->band_count, 1);
    }
    return own;
}

/* Appends the band's pieces to `pieces`, and fills its entry. */
static hic_status put_band(const tile_job *job, uint32_t band, hic_band_entry *entry,
                           hic_bytes *pieces) {
    uint8_t *masks[2];
    const hic_pixel_layout layout = hic_layout_of_band(job->layout, band);
    const hic_tile tile = hic_band_of_tile(job->layout, job->tile, band, masks);
    const hic_encode_params params = params_of_band(job->layout, job->params, band);
    hic_coded_tile own = {0};
    const hic_status status = put_together(&layout, &tile, &params, &own, job->work);
    entry->method_id = own.method_id;
    job->coded->used_methods |= own.used_methods;
    for (unsigned i = 0; i < HIC_SEGMENT_COUNT; i++) {
        entry->pieces[i].nbytes = (uint32_t)own.segments[i].nbytes;
        hic_put_bytes(&pieces[hic_segment_of_piece(&layout, own.method_id, i)],
                      own.segments[i].data, own.segments[i].nbytes);
    }
    hic_segments_free(own.segments);
    return status;
}

static hic_status put_apart(const tile_job *job) {
    hic_coded_tile *coded = job->coded;
    const uint32_t band_count = job->layout->band_count;
    hic_band_entry *entries = hic_arena_take_zeroed(&job->work->arena, band_count, sizeof *entries);
    if (!entries)
        return hic_no_memory(&job->work->error);
    for (uint32_t band = 0; band < band_count; band++)
        HIC_TRY(put_band(job, band, &entries[band], coded->segments));
    hic_bytes first = {0};
    hic_put_band_directory(&first, entries, band_count);
    hic_put_bytes(&first, coded->segments[0].data, coded->segments[0].nbytes);
    first.failed |= coded->segments[0].failed;
    hic_bytes_free(&coded->segments[0]);
    coded->segments[0] = first;
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        if (coded->segments[i].nbytes)
            hic_put_checksum(&coded->segments[i]);
    coded->kind = HIC_TILE_CODED;
    coded->method_id = HIC_METHOD_BANDS;
    coded->used_methods |= 1u << HIC_METHOD_BANDS;
    return HIC_OK;
}

hic_status hic_encode_tile(const hic_pixel_layout *layout, const hic_tile *tile,
                           const hic_encode_params *params, hic_coded_tile *coded, hic_work *work) {
    if (!fits_index(layout, tile, coded))
        HIC_TRY(params->stores_bands_apart && hic_can_store_bands_apart(layout)
                    ? put_apart(&(tile_job){.layout = layout,
                                            .tile = tile,
                                            .params = params,
                                            .coded = coded,
                                            .work = work})
                    : put_together(layout, tile, params, coded, work));
    return hic_segments_failed(coded->segments) ? hic_no_memory(&work->error) : HIC_OK;
}
