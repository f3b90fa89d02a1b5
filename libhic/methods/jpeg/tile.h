/* A tile's JPEG data in memory: what the payload stores, and what gives the pixels. */
#ifndef HIC_METHODS_JPEG_TILE_H
#define HIC_METHODS_JPEG_TILE_H

#include "base/arena.h"
#include "base/sizes.h"

enum { HIC_JPEG_SIDE = 8, HIC_JPEG_AREA = 64, HIC_JPEG_MAX_COMPONENTS = 4 };

/* What the encoder takes. Eight-bit JPEG needs about half of this coefficient. */
enum { HIC_JPEG_MAX_COEFFICIENT = 2047, HIC_JPEG_MAX_STEP = 32767 };

/* The payload's first byte. Halving applies to the second and third of three components. */
enum {
    HIC_JPEG_YCBCR = 1,
    HIC_JPEG_HALF_WIDTH = 2,
    HIC_JPEG_HALF_HEIGHT = 4,
    HIC_JPEG_REPEATS = 8, /* upsampling repeats samples, where it would interpolate */
    HIC_JPEG_LEFT_RIM = 16,
    HIC_JPEG_RIGHT_RIM = 32,
    HIC_JPEG_TOP_RIM = 64,
    HIC_JPEG_BOTTOM_RIM = 128
};

/*
 * Where one JPEG stream ends and the next begins, so that interpolation stops: before block
 * `first` of a halved component, and then every `period` blocks. A period of 0 means nowhere.
 */
typedef struct hic_jpeg_seams {
    uint32_t first, period;
} hic_jpeg_seams;

/* The side of the largest tile, in those blocks. */
enum { HIC_JPEG_MAX_PERIOD = 256 };

static inline bool hic_jpeg_has_seam_before(hic_jpeg_seams seams, uint32_t sample) {
    const uint32_t block = sample / HIC_JPEG_SIDE;
    return seams.period && sample % HIC_JPEG_SIDE == 0 && block >= seams.first &&
           (block - seams.first) % seams.period == 0;
}

typedef struct hic_jpeg_component {
    uint32_t width, height; /* in samples */
    uint32_t block_columns, block_rows;
    unsigned x_shift, y_shift; /* 1 where halved */
    uint16_t steps[HIC_JPEG_AREA];
    int16_t *coefficients; /* quantised; the blocks, and each block, in scan order */
    /*
     * Interpolation looks one sample past the tile. These are those samples, in the order of
     * hic_jpeg_rim_position.
     */
    uint8_t *rim;
    uint32_t rim_count;
} hic_jpeg_component;

typedef struct hic_jpeg_tile {
    uint32_t width, height, component_count;
    unsigned flags;
    hic_jpeg_seams column_seams, row_seams;
    hic_jpeg_component components[HIC_JPEG_MAX_COMPONENTS];
} hic_jpeg_tile;

/* `half` is HIC_JPEG_HALF_WIDTH or HIC_JPEG_HALF_HEIGHT. */
static inline bool hic_jpeg_interpolates(unsigned flags, unsigned half) {
    return (flags & (half | HIC_JPEG_REPEATS)) == half;
}

static inline int16_t *hic_jpeg_block(const hic_jpeg_component *component, uint32_t column,
                                      uint32_t row) {
    return component->coefficients +
           ((size_t)row * component->block_columns + column) * HIC_JPEG_AREA;
}

static inline size_t hic_jpeg_coefficient_count(const hic_jpeg_component *component) {
    return (size_t)component->block_columns * component->block_rows * HIC_JPEG_AREA;
}

static inline bool hic_jpeg_are_alike(const hic_jpeg_component *a, const hic_jpeg_component *b) {
    return a->x_shift == b->x_shift && a->y_shift == b->y_shift;
}

/* Makes zeroed components for the tile's size, count and flags. False when out of memory. */
bool hic_jpeg_make_components(hic_jpeg_tile *tile, hic_arena *arena);

/* In a component's samples, from the tile's corner. */
typedef struct hic_jpeg_position {
    int32_t x, y;
} hic_jpeg_position;

/* The rim is the top row, the bottom row, the left column and the right one. Rows have corners. */
hic_jpeg_position hic_jpeg_rim_position(const hic_jpeg_component *component, unsigned flags,
                                        uint32_t index);

/* The reverse. A position outside the component but not in its rim gives rim_count or more. */
uint32_t hic_jpeg_rim_index(const hic_jpeg_component *component, unsigned flags,
                            hic_jpeg_position at);

/* The positions in a block, from the lowest frequency to the highest. */
extern const uint8_t hic_jpeg_zigzag[HIC_JPEG_AREA];

#endif
