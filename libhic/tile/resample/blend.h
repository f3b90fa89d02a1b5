/* Averaging a band of palette indices by their colours. */
#ifndef HIC_TILE_RESAMPLE_BLEND_H
#define HIC_TILE_RESAMPLE_BLEND_H

#include "base/work.h"
#include "tile/tile.h"

/* A row of blocks of 2^level pixels on a side, for a level from 1 to 3. */
typedef struct hic_block_row {
    const hic_pixel_layout *layout;
    const hic_tile *tile;
    uint32_t band;
    unsigned level;
    uint32_t width;
    /* For each block its mean colour, with red in the lowest byte; or 0, and then its one index. */
    uint32_t *colours;
    uint16_t *indices;
    uint8_t *valid;
} hic_block_row;

/* Returns false when out of memory. */
bool hic_block_row_init(hic_block_row *row, const hic_pixel_layout *layout, const hic_tile *tile,
                        uint32_t band, unsigned level, hic_arena *arena);
void hic_average_block_row(const hic_block_row *row, uint32_t y);

/*
 * In each blended band, gives each block the entry nearest to its mean colour. Returns false when
 * out of memory.
 */
bool hic_blend_bands(const hic_pixel_layout *layout, const hic_tile *source, unsigned level,
                     const hic_planes *target, hic_work *work);

#endif
