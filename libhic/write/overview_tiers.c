#include "write/overview_tiers.h"

#include "tile/resample.h"

typedef struct tier_job {
    hic_writer *writer;
    const hic_tile_id *ids;
} tier_job;

static hic_status gather_patches(hic_store *store, hic_tile_id id, const hic_tile *tile,
                                 hic_work *work) {
    const hic_pyramid *pyramid = &store->pyramid;
    const hic_window extent = hic_tile_window(pyramid, id, 0);
    const hic_window below = hic_tiles_under(extent, pyramid->tile_size >> HIC_SEGMENT_COUNT);
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    hic_tile_fill(tile, &store->layout, store->layout.blank_pixel);
    for (uint32_t row = below.y; row < below.y + below.height; row++)
        for (uint32_t column = below.x; column < below.x + below.width; column++) {
            const hic_tile_id child = {id.tier - 1, column, row};
            if (hic_store_record(store, child).kind == HIC_TILE_ABSENT)
                continue;
            const hic_window part = hic_tile_window(pyramid, child, HIC_SEGMENT_COUNT);
            hic_tile patch;
            if (!hic_tile_view(&patch, tile, hic_within(part, extent), &work->arena))
                return hic_no_memory(&work->error);
            HIC_TRY(hic_store_load_patch(store, child, &patch, work));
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
    if (!hic_halve(&halving, tile, &work->arena))
        return hic_no_memory(&work->error);
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}

static hic_status build_tile(void *context, size_t index, hic_work *work) {
    const tier_job *job = context;
    const hic_tile_id id = job->ids[index];
    hic_store *store = job->writer->store;
    const hic_window extent = hic_tile_window(&store->pyramid, id, 0);
    hic_tile tile;
    if (!hic_tile_new(&tile, &store->layout, extent.width, extent.height, &work->arena))
        return hic_no_memory(&work->error);
    HIC_TRY(store->pyramid.resampling == HIC_NEAREST ? gather_patches(store, id, &tile, work)
                                                     : halve_below(store, id, &tile, work));
    const hic_tile_settings settings = hic_first_pass_settings(job->writer, id);
    return hic_encode_into_store(store, id, &tile, &settings, work);
}

/* Turns tiles into their parents, in place. In Z order a parent's tiles lie together. */
static size_t keep_parents(hic_tile_id *ids, size_t count, unsigned shift) {
    size_t parent_count = 0;
    for (size_t i = 0; i < count; i++) {
        const hic_tile_id parent = {ids[i].tier + 1, ids[i].column >> shift, ids[i].row >> shift};
        if (!parent_count || parent.column != ids[parent_count - 1].column ||
            parent.row != ids[parent_count - 1].row)
            ids[parent_count++] = parent;
    }
    return parent_count;
}

hic_status hic_build_tiers(hic_writer *writer, hic_error *error) {
    const hic_pyramid *pyramid = &writer->plan.pyramid;
    hic_status status = HIC_OK;
    for (uint32_t tier = 1; tier < pyramid->tier_count && status == HIC_OK; tier++) {
        hic_bytes list = {0};
        status = hic_store_list(writer->store, tier - 1, &list, error);
        hic_tile_id *ids = (hic_tile_id *)list.data;
        const size_t count = keep_parents(ids, list.nbytes / sizeof *ids, pyramid->levels_per_tier);
        const double share =
            (writer->plan.needs_draft ? 0.1 : 0.6) / (1 << HIC_MIN(2 * tier - 2, 20u));
        if (status == HIC_OK)
            status =
                hic_run_tasks(writer, build_tile, &(tier_job){writer, ids}, count, share, error);
        hic_bytes_free(&list);
    }
    return status;
}
