#include "write/overviews/overview_tiers.h"

#include "tile/resample/blend.h"
#include "tile/resample/halve.h"
#include "write/overviews/jpeg_overviews.h"

typedef struct tier_job {
    hic_writer *writer;
    const hic_tile_id *ids;
} tier_job;

static hic_status blend_child(hic_store *store, hic_tile_id child, unsigned level_count,
                              const hic_tile *patch, hic_work *work) {
    hic_tile source;
    HIC_TRY(hic_store_load(store, child.tier, 0, hic_tile_window(&store->pyramid, child, 0),
                           &source, work));
    return hic_blend_bands(&store->layout, &source, level_count, &patch->samples, work)
               ? HIC_OK
               : hic_no_memory(&work->error);
}

/* Replaces the parts of `tile` that lie above the claimed tiles, that many levels down. */
static hic_status gather_patches(hic_store *store, hic_tile_id id, unsigned level_count,
                                 const hic_tile *tile, hic_work *work) {
    const hic_pyramid *pyramid = &store->pyramid;
    const hic_window extent = hic_tile_window(pyramid, id, 0);
    const hic_window below = hic_tiles_below(pyramid, id, level_count);
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    for (uint32_t i = 0; i < below.width * below.height; i++) {
        const hic_tile_id child =
            hic_nth_tile(id.tier - level_count / pyramid->levels_per_tier, below, i);
        if (!hic_store_record(store, child).is_claimed)
            continue;
        const hic_window part = hic_within(hic_tile_window(pyramid, child, level_count), extent);
        hic_tile patch;
        if (!hic_tile_view(&patch, tile, part, &work->arena))
            return hic_no_memory(&work->error);
        HIC_TRY(hic_stores_levels_apart(pyramid)
                    ? blend_child(store, child, level_count, &patch, work)
                    : hic_store_load_patch(store, child, &patch, work));
        hic_arena_rewind(&work->arena, mark);
    }
    return HIC_OK;
}

static hic_status halve_below(hic_store *store, hic_tile_id id, const hic_tile *tile,
                              hic_work *work) {
    const hic_pyramid *pyramid = &store->pyramid;
    const hic_level_info below = hic_tier_of(pyramid, id.tier - 1);
    const hic_window extent = hic_tile_window(pyramid, id, 0);
    const hic_window doubled = {2 * extent.x, 2 * extent.y, 2 * extent.width, 2 * extent.height};
    const hic_window window =
        hic_grown(doubled, hic_resampling_margin(pyramid->resampling), below.width, below.height);
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    hic_halving halving = {.layout = &store->layout,
                           .resampling = pyramid->resampling,
                           .left = doubled.x - window.x,
                           .top = doubled.y - window.y};
    HIC_TRY(hic_store_load(store, id.tier - 1, 0, window, &halving.source, work));
    if (!hic_halve(&halving, tile, work))
        return hic_no_memory(&work->error);
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

static hic_status reduce_below(hic_store *store, hic_tile_id id, const hic_tile *tile,
                               hic_work *work) {
    const hic_pixel_layout *layout = &store->layout;
    if (!hic_stores_levels_apart(&store->pyramid))
        return gather_patches(store, id, HIC_SEGMENT_COUNT, tile, work);
    if (!layout->lookups || layout->band_count > 1 || layout->mask_count)
        HIC_TRY(halve_below(store, id, tile, work));
    /*
     * Each step to the nearest entry adds its error. So blended levels that are stored apart take
     * the same steps, of up to three levels, as those that share a tile.
     */
    const unsigned step = (id.tier - 1) % HIC_SEGMENT_COUNT + 1;
    return layout->lookups ? gather_patches(store, id, step, tile, work) : HIC_OK;
}

static bool has_children(hic_store *store, hic_tile_id id) {
    const hic_pyramid *pyramid = &store->pyramid;
    const hic_window below = hic_tiles_below(pyramid, id, pyramid->levels_per_tier);
    for (uint32_t i = 0; i < below.width * below.height; i++)
        if (hic_store_record(store, hic_nth_tile(id.tier - 1, below, i)).kind != HIC_TILE_ABSENT)
            return true;
    return false;
}

static hic_status build_tile(void *context, size_t index, hic_work *work) {
    const tier_job *job = context;
    const hic_tile_id id = job->ids[index];
    hic_store *store = job->writer->store;
    if (!has_children(store, id))
        return hic_store_put(store, id, (hic_stored_tile){.kind = HIC_TILE_ABSENT}, NULL,
                             &work->error);
    /* Blank in a new file. In an update, only the parts above the changed tiles are replaced. */
    hic_tile tile;
    HIC_TRY(
        hic_store_load(store, id.tier, 0, hic_tile_window(&store->pyramid, id, 0), &tile, work));
    HIC_TRY(reduce_below(store, id, &tile, work));
    hic_tile_settings settings = hic_first_pass_settings(job->writer, id);
    if (job->writer->plan.has_jpeg_overviews)
        HIC_TRY(hic_compress_as_jpeg(store, id, &tile, &settings.params, work));
    return hic_encode_into_store(store, id, &tile, &settings, work);
}

/* Claims the tiles whose pixels depend on `child`. A filter's margin may reach four. */
static hic_status claim_parents(hic_store *store, hic_tile_id child, hic_error *error) {
    const hic_pyramid *pyramid = &store->pyramid;
    const hic_level_info tier = hic_tier_of(pyramid, child.tier);
    const hic_window reach =
        hic_grown(hic_tile_window(pyramid, child, 0), hic_resampling_margin(pyramid->resampling),
                  tier.width, tier.height);
    const hic_window parents =
        hic_tiles_under(reach, pyramid->tile_size << pyramid->levels_per_tier);
    for (uint32_t i = 0; i < parents.width * parents.height; i++) {
        const hic_tile_id parent = hic_nth_tile(child.tier + 1, parents, i);
        if (!hic_store_record(store, parent).is_claimed)
            HIC_TRY(hic_store_claim(store, parent, error));
    }
    return HIC_OK;
}

/* `list` has the claimed tiles of the tier below, and is left with those of this tier. */
static hic_status build_tier(hic_writer *writer, uint32_t tier, hic_bytes *list, hic_error *error) {
    for (size_t i = 0; i < hic_tile_id_count(list); i++)
        HIC_TRY(claim_parents(writer->store, hic_tile_ids(list)[i], error));
    list->nbytes = 0;
    HIC_TRY(hic_store_list_claimed(writer->store, tier, list, error));
    const double share = (writer->plan.needs_draft ? 0.1 : 0.6) / (1 << HIC_MIN(2 * tier - 2, 20u));
    return hic_run_tasks(writer, build_tile, &(tier_job){writer, hic_tile_ids(list)},
                         hic_tile_id_count(list), share, error);
}

hic_status hic_build_tiers(hic_writer *writer, hic_error *error) {
    hic_bytes list = {0};
    hic_status status = hic_store_list_claimed(writer->store, 0, &list, error);
    for (uint32_t tier = 1; tier < writer->plan.pyramid.tier_count && status == HIC_OK; tier++)
        status = build_tier(writer, tier, &list, error);
    hic_bytes_free(&list);
    return status;
}
