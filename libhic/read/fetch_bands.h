/* Fetching some of the bands of tiles that store them apart. */
#ifndef HIC_READ_FETCH_BANDS_H
#define HIC_READ_FETCH_BANDS_H

#include "read/reader.h"

/* Starts zeroed, and can be filled again and again. */
typedef struct hic_band_fetch {
    hic_arena arena;
    hic_bytes storage;
} hic_band_fetch;

/*
 * Each such tile has the start of segment 0 fetched, for its directory. This fetches the pieces
 * that the wanted bands need at a tile level, and sets the tile's `bands`.
 */
hic_status hic_fetch_bands(hic_reader *reader, const bool *is_wanted, unsigned tile_level,
                           hic_fetched_tile *tiles, size_t count, hic_band_fetch *fetch,
                           hic_error *error);
void hic_band_fetch_free(hic_band_fetch *fetch);

#endif
