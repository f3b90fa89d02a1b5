/*
 * The geometry of levels, tiers and tiles. A tier is an image that is tiled and
 * stored. A tile holds three levels, so each tier is 1/8 of the one below; or the
 * levels are stored apart, and each is a tier.
 */
#ifndef HIC_FORMAT_PYRAMID_H
#define HIC_FORMAT_PYRAMID_H

#include "base/sizes.h"
#include "methods/method.h"

enum { HIC_MIN_TILE_SIZE = 16, HIC_MAX_TIERS = 28 };

typedef enum hic_resampling { HIC_NEAREST, HIC_AVERAGE, HIC_MODE, HIC_CUBIC } hic_resampling;

/* Ended by NULL. */
extern const char *const hic_resampling_names[];

typedef struct hic_pyramid {
    uint32_t width, height, tile_size;
    hic_resampling resampling;
    unsigned levels_per_tier, tier_count, level_count;
} hic_pyramid;

typedef struct hic_tile_id {
    uint32_t tier, column, row;
} hic_tile_id;

/* A list of tiles is their ids, one after another. */
static inline const hic_tile_id *hic_tile_ids(const hic_bytes *list) {
    return (const hic_tile_id *)list->data;
}

static inline size_t hic_tile_id_count(const hic_bytes *list) {
    return list->nbytes / sizeof(hic_tile_id);
}

hic_pyramid hic_pyramid_of(uint32_t width, uint32_t height, uint32_t tile_size,
                           hic_resampling resampling, bool stores_levels_apart);

static inline bool hic_stores_levels_apart(const hic_pyramid *pyramid) {
    return pyramid->levels_per_tier == 1;
}

hic_level_info hic_level_of(const hic_pyramid *pyramid, unsigned level);

/* The full size of a tier. */
static inline hic_level_info hic_tier_of(const hic_pyramid *pyramid, unsigned tier) {
    return hic_level_of(pyramid, tier * pyramid->levels_per_tier);
}

/* Where a tile lies in its tier, at one of its own levels (0 to 2). */
hic_window hic_tile_window(const hic_pyramid *pyramid, hic_tile_id id, unsigned tile_level);

/* The columns and rows of the tiles that a window touches. */
hic_window hic_tiles_under(hic_window window, uint32_t tile_span);

/* Those of the tiles that cover the same ground as `id`, that many levels further down. */
static inline hic_window hic_tiles_below(const hic_pyramid *pyramid, hic_tile_id id,
                                         unsigned level_count) {
    return hic_tiles_under(hic_tile_window(pyramid, id, 0), pyramid->tile_size >> level_count);
}

/* Counts through such tiles row by row. */
static inline hic_tile_id hic_nth_tile(uint32_t tier, hic_window tiles, uint64_t number) {
    return (hic_tile_id){tier, tiles.x + (uint32_t)(number % tiles.width),
                         tiles.y + (uint32_t)(number / tiles.width)};
}

/* The windows must meet. */
hic_window hic_overlap(hic_window a, hic_window b);

/* Grows a window by a margin on every side, and cuts it to a raster. */
hic_window hic_grown(hic_window window, uint32_t margin, uint32_t width, uint32_t height);

/* Counts `inner` from the corner of `outer`. */
static inline hic_window hic_within(hic_window inner, hic_window outer) {
    return (hic_window){inner.x - outer.x, inner.y - outer.y, inner.width, inner.height};
}

/* Refuses a caller's window that is empty or leaves the raster. */
hic_status hic_check_window(hic_window window, uint32_t width, uint32_t height, hic_error *error);
/* The same, and refuses one that cuts through a tile. */
hic_status hic_check_whole_tiles(const hic_pyramid *pyramid, hic_window window, hic_error *error);

#endif
