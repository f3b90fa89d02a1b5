#include "container/haul.h"

#include <stdlib.h>

/* A local haul stays in the processor's cache; a remote one saves requests. */
enum { LOCAL_NBYTES = 1 << 20, REMOTE_NBYTES = 32 << 20, MOST_TILES = 1024, TILES_PER_THREAD = 2 };

hic_status hic_plan_route(hic_reader *reader, uint32_t level, hic_window window, hic_route *route,
                          hic_error *error) {
    HIC_STRUCT(hic_level_info, grid);
    HIC_TRY(hic_reader_level(reader, level, &grid, error));
    HIC_TRY(hic_check_window(window, grid.width, grid.height, error));
    const unsigned per_tier = reader->pyramid.levels_per_tier;
    const hic_window tiles = hic_tiles_under(window, grid.tile_span);
    *route = (hic_route){
        reader, level / per_tier, level % per_tier, tiles, 0, (uint64_t)tiles.width * tiles.height};
    return HIC_OK;
}

void hic_haul_free(hic_haul *haul) {
    free(haul->tiles);
    free(haul->ranges);
    hic_bytes_free(&haul->storage);
}

static bool is_full(const hic_route *route, const hic_haul *haul) {
    const hic_reader *reader = route->reader;
    const bool is_remote =
        reader->input.settings.merge_gap_nbytes || reader->input.settings.cache_nbytes;
    return haul->count == haul->capacity || haul->coded_nbytes >= REMOTE_NBYTES ||
           (!is_remote && haul->coded_nbytes >= LOCAL_NBYTES &&
            haul->count >= (size_t)TILES_PER_THREAD * reader->thread_count);
}

static hic_status add_tile(hic_route *route, hic_haul *haul, size_t *range_count,
                           hic_error *error) {
    hic_hauled_tile *tile = &haul->tiles[haul->count++];
    tile->id = hic_nth_tile(route->tier, route->tiles, route->done_count++);
    tile->failure.status = HIC_OK;
    const hic_status status =
        hic_index_find(&route->reader->index, tile->id, &tile->entry, &tile->failure);
    if (status != HIC_OK)
        return hic_is_local_failure(status) ? HIC_OK : hic_pass_error(error, &tile->failure);
    for (unsigned i = 0; i + route->tile_level < HIC_SEGMENT_COUNT; i++) {
        hic_range *segment = &tile->entry.segments[i];
        if (!segment->nbytes)
            continue;
        if (segment->offset + segment->nbytes > route->reader->input.settings.file_nbytes)
            hic_set_error(&tile->failure, HIC_ERROR_TRUNCATED, "cut short");
        haul->ranges[(*range_count)++] = segment;
        haul->coded_nbytes += segment->nbytes;
    }
    return HIC_OK;
}

hic_status hic_haul_next(hic_route *route, hic_haul *haul, hic_error *error) {
    haul->count = haul->coded_nbytes = 0;
    if (route->done_count == route->count)
        return HIC_OK;
    if (!haul->capacity) {
        haul->capacity = (size_t)HIC_MIN(route->count - route->done_count, (uint64_t)MOST_TILES);
        haul->tiles = malloc(haul->capacity * sizeof *haul->tiles);
        haul->ranges = malloc(haul->capacity * HIC_SEGMENT_COUNT * sizeof(hic_range *));
    }
    if (!haul->tiles || !haul->ranges)
        return hic_no_memory(error);
    size_t range_count = 0;
    while (route->done_count < route->count && !is_full(route, haul))
        HIC_TRY(add_tile(route, haul, &range_count, error));
    return hic_input_fetch(&route->reader->input, haul->ranges, range_count, &haul->storage, error);
}

hic_status hic_reader_prefetch(hic_reader *reader, uint32_t level, hic_window window,
                               hic_error *error) {
    hic_route route;
    HIC_TRY(hic_plan_route(reader, level, window, &route, error));
    hic_haul haul = {0};
    hic_status status = HIC_OK;
    /* More than the cache holds would push out what is needed first. */
    for (size_t nbytes = 0; status == HIC_OK && route.done_count < route.count &&
                            nbytes < reader->input.settings.cache_nbytes / 2;
         nbytes += haul.coded_nbytes)
        status = hic_haul_next(&route, &haul, error);
    hic_haul_free(&haul);
    return status;
}
