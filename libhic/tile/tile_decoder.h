/* A whole tile from its three segments. */
#ifndef HIC_TILE_TILE_DECODER_H
#define HIC_TILE_TILE_DECODER_H

#include "tile/tile_parts.h"

typedef struct hic_tile_target {
    uint32_t full_width, full_height;
    unsigned level; /* 0 to 2; only the segments that hic_segments_needed counts are looked at */
    hic_tile tile;  /* the size of that level; empty planes are not decoded */
} hic_tile_target;

static inline hic_status hic_wrong_method(hic_error *error) {
    return hic_damaged(error, "a method that cannot have coded it");
}

/* All of them where the level is reduced from the full size as it is read. */
unsigned hic_segments_needed(const hic_pixel_layout *layout, unsigned method_id, unsigned level);

hic_status hic_decode_tile(const hic_pixel_layout *layout, hic_stored_tile stored,
                           const hic_tile_target *target, hic_work *work);

/* Decodes the full size into the arena. */
hic_status hic_decode_new_tile(const hic_pixel_layout *layout, hic_stored_tile stored,
                               uint32_t width, uint32_t height, hic_tile *tile, hic_work *work);

/* A bit for the method of its samples, or for that of each band where they are apart. */
uint32_t hic_sample_methods_of_tile(const hic_pixel_layout *layout, hic_stored_tile stored);

/* The samples' piece of segment 0, in a coded tile whose bands are together. */
hic_status hic_find_samples(const hic_pixel_layout *layout, hic_stored_tile stored,
                            hic_cursor *samples, hic_error *error);

/* Sets a bit for the method of each part, without decoding any. */
hic_status hic_methods_of_tile(const hic_pixel_layout *layout, hic_stored_tile stored,
                               uint32_t *used_methods, hic_error *error);

#endif
