#include "read/fetch_tiles.h"

#include <stdlib.h>

#include "read/read_ahead.h"
#include "tile/band_directory.h"

/* A local fetch stays in the processor's cache; a remote one saves requests. */
enum { LOCAL_NBYTES = 1 << 20, REMOTE_NBYTES = 32 << 20, MAX_TILES = 1024, TILES_PER_THREAD = 2 };

hic_status hic_iterate_tiles(hic_reader *reader, uint32_t level, hic_window window,
                             hic_tile_iterator *iterator, hic_error *error) {
    HIC_STRUCT(hic_level_info, grid);
    HIC_TRY(hic_reader_level(reader, level, &grid, error));
    HIC_TRY(hic_check_window(window, grid.width, grid.height, error));
    const unsigned per_tier = reader->pyramid.levels_per_tier;
    const hic_window tiles = hic_tiles_under(window, grid.tile_span);
    *iterator = (hic_tile_iterator){reader,
                                    level / per_tier,
                                    level % per_tier,
                                    tiles,
                                    0,
                                    (uint64_t)tiles.width * tiles.height,
                                    NULL,
                                    hic_follow_scan(reader, level, tiles)};
    return HIC_OK;
}

void hic_fetch_free(hic_fetch *fetch) {
    free(fetch->tiles);
    free(fetch->ranges);
    hic_bytes_free(&fetch->storage);
    hic_band_fetch_free(&fetch->bands);
}

static bool is_full(const hic_tile_iterator *iterator, const hic_fetch *fetch) {
    const hic_reader *reader = iterator->reader;
    const bool is_remote = reader->input.settings.merge_gap_nbytes || reader->input.cache;
    return fetch->count == fetch->capacity || fetch->coded_nbytes >= REMOTE_NBYTES ||
           (!is_remote && fetch->coded_nbytes >= LOCAL_NBYTES &&
            fetch->count >= (size_t)TILES_PER_THREAD * reader->thread_count);
}

static void add_directory(const hic_tile_iterator *iterator, hic_fetched_tile *tile,
                          hic_fetch *fetch, size_t *range_count) {
    const hic_reader *reader = iterator->reader;
    const hic_range *segments = tile->entry.segments;
    tile->directory =
        (hic_range){segments[0].offset,
                    HIC_MIN(segments[0].nbytes, hic_max_directory_nbytes(&reader->layout)), NULL};
    if (tile->directory.offset + tile->directory.nbytes > reader->input.settings.file_nbytes)
        hic_set_error(&tile->failure, HIC_ERROR_TRUNCATED, "cut short");
    fetch->ranges[(*range_count)++] = &tile->directory;
    /* Any one band may be most of the tile, so all of it counts against the memory of a fetch. */
    fetch->coded_nbytes += segments[0].nbytes + segments[1].nbytes + segments[2].nbytes;
}

static hic_status add_tile(hic_tile_iterator *iterator, hic_fetch *fetch, size_t *range_count,
                           hic_error *error) {
    hic_fetched_tile *tile = &fetch->tiles[fetch->count++];
    tile->id = hic_nth_tile(iterator->tier, iterator->tiles, iterator->done_count++);
    tile->failure.status = HIC_OK;
    tile->directory = (hic_range){0};
    tile->bands = NULL;
    const hic_status status =
        hic_index_find(&iterator->reader->index, tile->id, &tile->entry, &tile->failure);
    if (status != HIC_OK)
        return hic_is_local_failure(status) ? HIC_OK : hic_pass_error(error, &tile->failure);
    if (iterator->is_wanted && tile->entry.method_id == HIC_METHOD_BANDS) {
        add_directory(iterator, tile, fetch, range_count);
        return HIC_OK;
    }
    const unsigned segment_count =
        hic_segments_needed(&iterator->reader->layout, tile->entry.method_id, iterator->tile_level);
    for (unsigned i = 0; i < segment_count; i++) {
        hic_range *segment = &tile->entry.segments[i];
        if (!segment->nbytes)
            continue;
        if (segment->offset + segment->nbytes > iterator->reader->input.settings.file_nbytes)
            hic_set_error(&tile->failure, HIC_ERROR_TRUNCATED, "cut short");
        fetch->ranges[(*range_count)++] = segment;
        fetch->coded_nbytes += segment->nbytes;
    }
    return HIC_OK;
}

static hic_status fetch_ranges(const hic_tile_iterator *iterator, hic_fetch *fetch,
                               size_t range_count, hic_error *error) {
    hic_reader *reader = iterator->reader;
    hic_bytes ahead = {0};
    /* Blocks hold all bands. A window that takes several fetches is large enough by itself. */
    if (reader->input.settings.shared_cache && !iterator->is_wanted &&
        fetch->count == iterator->count)
        hic_plan_read_ahead(reader, fetch->tiles, fetch->count, iterator->tile_level,
                            iterator->is_scan, &ahead);
    const hic_status status = hic_input_fetch_ahead(
        &reader->input, fetch->ranges, range_count, (const hic_range *)ahead.data,
        ahead.nbytes / sizeof(hic_range), &fetch->storage, error);
    hic_bytes_free(&ahead);
    return status;
}

hic_status hic_fetch_next(hic_tile_iterator *iterator, hic_fetch *fetch, hic_error *error) {
    fetch->count = fetch->coded_nbytes = 0;
    if (iterator->done_count == iterator->count)
        return HIC_OK;
    if (!fetch->capacity) {
        fetch->capacity =
            (size_t)HIC_MIN(iterator->count - iterator->done_count, (uint64_t)MAX_TILES);
        fetch->tiles = malloc(fetch->capacity * sizeof *fetch->tiles);
        fetch->ranges = malloc(fetch->capacity * HIC_SEGMENT_COUNT * sizeof(hic_range *));
    }
    if (!fetch->tiles || !fetch->ranges)
        return hic_no_memory(error);
    size_t range_count = 0;
    while (iterator->done_count < iterator->count && !is_full(iterator, fetch))
        HIC_TRY(add_tile(iterator, fetch, &range_count, error));
    HIC_TRY(fetch_ranges(iterator, fetch, range_count, error));
    if (!iterator->is_wanted)
        return HIC_OK;
    return hic_fetch_bands(iterator->reader, iterator->is_wanted, iterator->tile_level,
                           fetch->tiles, fetch->count, &fetch->bands, error);
}

hic_status hic_reader_prefetch(hic_reader *reader, uint32_t level, hic_window window,
                               hic_error *error) {
    hic_tile_iterator iterator;
    HIC_TRY(hic_iterate_tiles(reader, level, window, &iterator, error));
    if (hic_stores_bands_apart(reader) || !reader->input.cache)
        return HIC_OK;
    hic_fetch fetch = {0};
    hic_status status = HIC_OK;
    /* More than the cache holds would push out what is needed first. */
    for (size_t nbytes = 0; status == HIC_OK && iterator.done_count < iterator.count &&
                            nbytes < hic_cache_limit_nbytes(reader->input.cache) / 2;
         nbytes += fetch.coded_nbytes)
        status = hic_fetch_next(&iterator, &fetch, error);
    hic_fetch_free(&fetch);
    return status;
}
