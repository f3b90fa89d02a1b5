/* Fetching the coded tiles under a window, as many at a time as is worth one round of I/O. */
#ifndef HIC_READ_FETCH_TILES_H
#define HIC_READ_FETCH_TILES_H

#include "read/fetch_bands.h"

/* Goes through a window's tiles, row by row. */
typedef struct hic_tile_iterator {
    hic_reader *reader;
    uint32_t tier;
    unsigned tile_level;
    hic_window tiles;
    uint64_t done_count, count;
    const bool *is_wanted; /* for each band; or NULL for all */
    bool is_scan;
} hic_tile_iterator;

/* Checks the level and the window. */
hic_status hic_iterate_tiles(hic_reader *reader, uint32_t level, hic_window window,
                             hic_tile_iterator *iterator, hic_error *error);

/* Starts zeroed, and can be filled again and again. */
typedef struct hic_fetch {
    hic_fetched_tile *tiles;
    hic_range **ranges;
    size_t count, capacity;
    size_t coded_nbytes;
    hic_bytes storage;
    hic_band_fetch bands;
} hic_fetch;

/* Replaces the fetch with the iterator's next tiles: none at its end. */
hic_status hic_fetch_next(hic_tile_iterator *iterator, hic_fetch *fetch, hic_error *error);
void hic_fetch_free(hic_fetch *fetch);

#endif
