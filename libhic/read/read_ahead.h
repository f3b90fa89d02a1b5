/*
 * Guessing which tiles will be read next, where the cache is shared.
 *
 * Tiles lie in Z order, in a region for each segment. A row of tiles is thus scattered, and an
 * aligned block of 2^n tiles is one range in each region. So whole blocks are read ahead.
 */
#ifndef HIC_READ_READ_AHEAD_H
#define HIC_READ_READ_AHEAD_H

#include "read/reader.h"

/* Notes the tiles of a read. Returns whether the reads go through a level row by row. */
bool hic_follow_scan(hic_reader *reader, uint32_t level, hic_window tiles);

/* Appends to `ahead` a hic_range for each block that is worth fetching with these tiles. */
void hic_plan_read_ahead(hic_reader *reader, const hic_fetched_tile *tiles, size_t count,
                         unsigned tile_level, bool is_scan, hic_bytes *ahead);

#endif
