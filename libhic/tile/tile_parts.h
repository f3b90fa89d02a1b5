/*
 * What the encoder and the decoder of whole tiles share. A tile is coded in parts, each by
 * its own method: the masks, the alpha bands of a lossy tile, the
 * nodata mask where the main method wants one, and the samples.
 */
#ifndef HIC_TILE_TILE_PARTS_H
#define HIC_TILE_TILE_PARTS_H

#include "methods/method.h"
#include "tile/tile.h"

/* A constant tile lives in the index if its pixel is no larger than this. */
enum { HIC_INDEXED_PIXEL_NBYTES = 64 };

/* In place of a method's id: the part is one pixel, repeated. */
enum { HIC_CONSTANT_PART = 0 };

typedef enum hic_tile_kind { HIC_TILE_ABSENT, HIC_TILE_CONSTANT, HIC_TILE_CODED } hic_tile_kind;

/* A tile's segments, in someone else's memory. A constant tile has its pixel in segment 0. */
typedef struct hic_stored_tile {
    hic_tile_kind kind;
    uint8_t method_id;
    hic_cursor segments[HIC_SEGMENT_COUNT];
    /* Of a tile whose bands are apart, where only some were fetched: those, by band. Else NULL. */
    const struct hic_stored_tile *bands;
} hic_stored_tile;

/* The first byte of a coded tile. */
enum {
    HIC_ALPHA_APART = 1,
    HIC_SHARED_NODATA_MASK = 2,
    HIC_BAND_NODATA_MASKS = 4,
    HIC_KEEPS_NODATA = 8,
    HIC_KNOWN_FLAGS = 15
};

bool hic_has_mean_levels(unsigned method_id);
/* Whether a tile's levels 1 and 2 come from its full size, and not from its payload. */
bool hic_is_reduced_on_reading(const hic_pixel_layout *layout, unsigned method_id);

/* Some of a tile's bands. */
typedef struct hic_band_set {
    hic_planes planes;
    const uint8_t **nodata;
} hic_band_set;

/* Returns false when out of memory. */
bool hic_split_off_alpha(const hic_pixel_layout *layout, const hic_planes *all,
                         hic_band_set *others, hic_planes *alpha, hic_arena *arena);

#endif
