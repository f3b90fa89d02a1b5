#include "write/encode_tile.h"

#include <math.h>
#include <string.h>

#include "tile/resample/reduce.h"

/* The largest errors inside and outside the object. */
typedef struct tile_errors {
    double object, background;
} tile_errors;

static void measure_row(const double *source, const double *decoded, const uint8_t *object,
                        size_t count, tile_errors *errors) {
    for (size_t x = 0; x < count; x++) {
        double error = fabs(source[x] - decoded[x]);
        if (isnan(error))
            error = isnan(source[x]) == isnan(decoded[x]) ? 0 : INFINITY;
        if (object && !object[x])
            errors->background = HIC_MAX(errors->background, error);
        else
            errors->object = HIC_MAX(errors->object, error);
    }
}

static hic_status measure(const hic_planes *source, const hic_planes *decoded,
                          const hic_planes *object, tile_errors *errors, hic_work *work) {
    double *reals = hic_arena_take(&work->arena, 2 * (size_t)source->width, sizeof *reals);
    if (!reals)
        return hic_no_memory(&work->error);
    double *decoded_reals = reals + source->width;
    for (uint32_t band = 0; band < source->count; band++)
        for (uint32_t y = 0; y < source->height; y++) {
            hic_samples_to_reals(source->type, hic_row(source, band, y), 1, source->width, reals);
            hic_samples_to_reals(source->type, hic_row(decoded, band, y), 1, source->width,
                                 decoded_reals);
            measure_row(reals, decoded_reals, object->count ? hic_row(object, 0, y) : NULL,
                        source->width, errors);
        }
    return HIC_OK;
}

static bool keeps_promise(const hic_encode_params *params, tile_errors errors) {
    const hic_coding *coding = &params->coding;
    const bool is_unbounded =
        hic_is_always_lossy(params->encoder) || coding->budget_nbytes || coding->step;
    return is_unbounded ||
           (errors.object <= coding->error_bound &&
            errors.background <= HIC_MAX(coding->error_bound, coding->background_bound));
}

static hic_status check(const hic_tile *tile, const hic_tile *decoded,
                        const hic_encode_params *params, double *largest_error, hic_work *work) {
    bool is_right = hic_planes_are_equal(&tile->masks, &decoded->masks);
    if (hic_params_are_lossy(params)) {
        tile_errors errors = {0};
        HIC_TRY(measure(&tile->samples, &decoded->samples, &params->object, &errors, work));
        *largest_error = HIC_MAX(errors.object, errors.background);
        is_right = is_right && keeps_promise(params, errors);
    } else {
        is_right = is_right && hic_planes_are_equal(&tile->samples, &decoded->samples);
    }
    return is_right ? HIC_OK : hic_damaged(&work->error, "wrong samples");
}

static hic_status read_back(const hic_store *store, hic_tile_id id, const hic_tile *tile,
                            const hic_encode_params *params, hic_stored_tile stored,
                            hic_tile *decoded, double *largest_error, hic_work *work) {
    hic_status status = hic_decode_new_tile(&store->layout, stored, tile->samples.width,
                                            tile->samples.height, decoded, work);
    if (status == HIC_OK)
        status = check(tile, decoded, params, largest_error, work);
    if (status == HIC_ERROR_DAMAGED)
        hic_set_error(&work->error, status, "tile %u,%u does not read back as it was written (%s)",
                      id.column, id.row, work->error.message);
    return status;
}

/* Over the levels that a reader will average from the decoded samples. */
static hic_status measure_means(const hic_pixel_layout *layout, hic_tile source, hic_tile decoded,
                                tile_errors *errors, hic_work *work) {
    hic_tile *tiles[] = {&source, &decoded};
    for (int level = 1; level < HIC_SEGMENT_COUNT; level++) {
        for (size_t i = 0; i < HIC_COUNT(tiles); i++) {
            const hic_tile finer = *tiles[i];
            if (!hic_tile_new(tiles[i], layout, hic_level_side(finer.samples.width, 1),
                              hic_level_side(finer.samples.height, 1), &work->arena))
                return hic_no_memory(&work->error);
            HIC_TRY(hic_reduce_tile(layout, &finer, 1, tiles[i], work));
        }
        HIC_TRY(measure(&source.samples, &decoded.samples, &(hic_planes){0}, errors, work));
    }
    return HIC_OK;
}

static hic_status put_with_patch(hic_store *store, hic_tile_id id, const hic_tile *tile,
                                 hic_stored_tile stored, hic_work *work) {
    /* A palette's blends are not known until all tiles are in. */
    if (stored.kind != HIC_TILE_CODED || hic_stores_levels_apart(&store->pyramid) ||
        store->layout.lookups || id.tier + 1 == store->pyramid.tier_count)
        return hic_store_put(store, id, stored, NULL, &work->error);
    hic_tile patch;
    const unsigned level = HIC_SEGMENT_COUNT;
    if (!hic_tile_new(&patch, &store->layout, hic_level_side(tile->samples.width, level),
                      hic_level_side(tile->samples.height, level), &work->arena))
        return hic_no_memory(&work->error);
    HIC_TRY(hic_reduce_tile(&store->layout, tile, level, &patch, work));
    return hic_store_put(store, id, stored, &patch, &work->error);
}

/* A sliver at the raster's edge may have a share too small for even one value for each band. */
static hic_status check_share(const hic_store *store, hic_tile_id id, const hic_coded_tile *coded,
                              size_t share_nbytes, hic_error *error) {
    const size_t least_share_nbytes = 32 + 24 * (size_t)store->layout.band_count;
    const size_t nbytes = hic_segments_nbytes(coded->segments);
    if (nbytes <= HIC_MAX(share_nbytes, least_share_nbytes))
        return HIC_OK;
    return hic_fail(error, HIC_ERROR_OPTION,
                    "RATE is too low for tile %u,%u: its share is %zu bytes, and what must stay "
                    "exact takes %zu. Raise it, or use RATE_SCOPE=FILE",
                    id.column, id.row, share_nbytes, nbytes);
}

static hic_status add_statistics(hic_store *store, hic_tile_id id, const hic_tile *decoded,
                                 hic_stored_tile stored, hic_tile_summary summary, hic_work *work) {
    if (id.tier == 0 && stored.kind != HIC_TILE_ABSENT) {
        summary.counted_pixels = (uint64_t)decoded->samples.width * decoded->samples.height;
        summary.statistics = stored.kind == HIC_TILE_CONSTANT
                                 ? hic_statistics_of_pixel(&store->layout, stored.segments[0].next,
                                                           summary.counted_pixels, work)
                                 : hic_statistics_of_tile(&store->layout, decoded, work);
        if (!summary.statistics)
            return hic_no_memory(&work->error);
    }
    hic_store_add_summary(store, &summary);
    return HIC_OK;
}

/* Stores nothing, and clears *holds, where the tile's means would pass its bound. */
static hic_status store_coded(hic_store *store, hic_tile_id id, const hic_tile *tile,
                              const hic_tile_settings *settings, const hic_coded_tile *coded,
                              bool *holds, hic_work *work) {
    const hic_stored_tile stored = hic_coded_tile_view(coded);
    hic_tile_summary summary = {.used_methods = coded->used_methods};
    hic_tile decoded = *tile;
    /*
     * A lossy tile is always read back: the file states its error, and the statistics of what is
     * read.
     */
    if (settings->verifies || hic_params_are_lossy(&settings->params))
        HIC_TRY(read_back(store, id, tile, &settings->params, stored, &decoded,
                          &summary.largest_error, work));
    if (summary.largest_error > 0 && store->layout.tile_resampling == HIC_AVERAGE) {
        tile_errors errors = {0};
        HIC_TRY(measure_means(&store->layout, *tile, decoded, &errors, work));
        summary.largest_error = HIC_MAX(summary.largest_error, errors.object);
        *holds = keeps_promise(&settings->params, (tile_errors){.background = errors.object});
        if (!*holds)
            return HIC_OK;
    }
    HIC_TRY(add_statistics(store, id, &decoded, stored, summary, work));
    return settings->keeps_patch ? put_with_patch(store, id, tile, stored, work)
                                 : hic_store_put(store, id, stored, NULL, &work->error);
}

hic_status hic_put_into_store(hic_store *store, hic_tile_id id, const hic_tile *tile,
                              hic_stored_tile stored, hic_work *work) {
    hic_tile_summary summary = {0};
    HIC_TRY(hic_methods_of_tile(&store->layout, stored, &summary.used_methods, &work->error));
    HIC_TRY(add_statistics(store, id, tile, stored, summary, work));
    return put_with_patch(store, id, tile, stored, work);
}

hic_status hic_encode_into_store(hic_store *store, hic_tile_id id, const hic_tile *tile,
                                 const hic_tile_settings *settings, hic_work *work) {
    hic_coded_tile coded = {0};
    const hic_encode_params *params = &settings->params;
    hic_status status = settings->jpeg_input
                            ? hic_jpeg_input_encode(settings->jpeg_input, &store->layout, tile,
                                                    params, &coded, work)
                            : hic_encode_tile(&store->layout, tile, params, &coded, work);
    if (status == HIC_OK && settings->keeps_share)
        status =
            check_share(store, id, &coded, settings->params.coding.budget_nbytes, &work->error);
    bool holds = true;
    if (status == HIC_OK)
        status = store_coded(store, id, tile, settings, &coded, &holds, work);
    hic_segments_free(coded.segments);
    if (holds)
        return status;
    /* Where a mean meets nodata a sample stands in, and that may be far off. It is rare. */
    hic_tile_settings exact = *settings;
    exact.params.coding.error_bound = exact.params.coding.background_bound = 0;
    exact.params.object = (hic_planes){0};
    return hic_encode_into_store(store, id, tile, &exact, work);
}
