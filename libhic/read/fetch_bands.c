#include "read/fetch_bands.h"

#include "tile/band_directory.h"

/* A range that is to become a segment of a band. */
typedef struct piece {
    hic_range range;
    hic_cursor *segment;
} piece;

typedef struct piece_list {
    piece *pieces;
    hic_range **ranges;
    size_t count;
} piece_list;

static hic_status list_pieces(const hic_reader *reader, const bool *is_wanted, unsigned tile_level,
                              hic_fetched_tile *tile, hic_stored_tile *bands, piece_list *list) {
    const hic_range *segments = tile->entry.segments;
    const size_t nbytes[] = {segments[0].nbytes, segments[1].nbytes, segments[2].nbytes};
    hic_directory_reader directory;
    HIC_TRY(hic_open_directory(&directory, &reader->layout,
                               hic_cursor_on(tile->directory.data, tile->directory.nbytes), nbytes,
                               &tile->failure));
    for (uint32_t band = 0; band < reader->layout.band_count; band++) {
        hic_band_entry entry;
        HIC_TRY(hic_next_band_entry(&directory, &entry, &tile->failure));
        if (!is_wanted[band])
            continue;
        bands[band] = (hic_stored_tile){.kind = HIC_TILE_CODED, .method_id = entry.method_id};
        for (unsigned i = 0; i < hic_segments_needed(&reader->layout, entry.method_id, tile_level);
             i++) {
            piece *next = &list->pieces[list->count];
            *next = (piece){{segments[entry.pieces[i].segment].offset + entry.pieces[i].offset,
                             entry.pieces[i].nbytes, NULL},
                            &bands[band].segments[i]};
            if (next->range.nbytes &&
                next->range.offset + next->range.nbytes > reader->input.settings.file_nbytes)
                return hic_fail(&tile->failure, HIC_ERROR_TRUNCATED, "cut short");
            list->ranges[list->count++] = &next->range;
        }
    }
    tile->bands = bands;
    return HIC_OK;
}

hic_status hic_fetch_bands(hic_reader *reader, const bool *is_wanted, unsigned tile_level,
                           hic_fetched_tile *tiles, size_t count, hic_band_fetch *fetch,
                           hic_error *error) {
    const uint32_t band_count = reader->layout.band_count;
    size_t piece_count = 0;
    for (uint32_t band = 0; band < band_count; band++)
        piece_count += is_wanted[band] * count * HIC_SEGMENT_COUNT;
    hic_arena *arena = &fetch->arena;
    arena->avoids_huge_pages = true;
    hic_arena_rewind(arena, (hic_arena_mark){0});
    piece_list list = {hic_arena_take(arena, piece_count, sizeof *list.pieces),
                       hic_arena_take(arena, piece_count, sizeof(hic_range *)), 0};
    hic_stored_tile *bands = hic_arena_take_zeroed(arena, count * band_count, sizeof *bands);
    if (!list.pieces || !list.ranges || !bands)
        return hic_no_memory(error);
    for (size_t i = 0; i < count; i++)
        if (tiles[i].directory.nbytes && tiles[i].failure.status == HIC_OK)
            list_pieces(reader, is_wanted, tile_level, &tiles[i], bands + i * band_count, &list);
    HIC_TRY(hic_input_fetch(&reader->input, list.ranges, list.count, &fetch->storage, error));
    for (size_t i = 0; i < list.count; i++)
        if (list.pieces[i].range.data)
            *list.pieces[i].segment =
                hic_cursor_on(list.pieces[i].range.data, list.pieces[i].range.nbytes);
    return HIC_OK;
}

void hic_band_fetch_free(hic_band_fetch *fetch) {
    hic_arena_free(&fetch->arena);
    hic_bytes_free(&fetch->storage);
}
