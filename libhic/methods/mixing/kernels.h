/* The loops of MIXING that run for every decision and every pixel. */
#ifndef HIC_METHODS_MIXING_KERNELS_H
#define HIC_METHODS_MIXING_KERNELS_H

#include "base/cpu.h"
#include "methods/mixing/network.h"

/*
 * A pixel's neighbours, eight to a group: those to its left; columns -3 to 4 of each of the three
 * rows above; and columns -1 to 2 of the 1/4 grid, in its rows at or above the pixel and below it.
 */
enum { GROUP = 8, LINES_ABOVE = 3, GRID_GROUP = 4 * GROUP, NEIGHBOUR_COUNT = 5 * GROUP };
enum { WW = 6, W = 7, NWW = 9, NW, N, NE, NEE, NNWW = 17, NNW, NN, NNE };
enum { GRID_RIGHT = GRID_GROUP + 2, GRID_BELOW = GRID_GROUP + 5, GRID_DIAGONAL };

/* Tiles of two colours look further. */
enum { KEPT_LINES = 7, GRID_LINES = 3 };

typedef struct pixel_lines {
    uint32_t *rows[KEPT_LINES];       /* the row being coded, then those above it */
    const uint32_t *grid[GRID_LINES]; /* from the row at or above the pixel, downwards */
} pixel_lines;

typedef struct neighbourhood {
    uint32_t colours[NEIGHBOUR_COUNT];
    uint32_t near_hash, far_hash; /* of the nearest 12 and 23 */
} neighbourhood;

#define HASH_FACTOR UINT32_C(0x9e3779b1)
#define COUNTER_FACTOR UINT32_C(0x2c1b3c6d)

/* By a counter's count: its step in 1/256, and the middle and reach of its rows. */
extern const uint8_t hic_mixing_rates[16], hic_mixing_middle_rows[16], hic_mixing_row_reaches[16];
/* For each hash: HASH_FACTOR to the power of 1 + the neighbour's number, or 0 to leave it out. */
extern const uint32_t hic_mixing_hash_factors[2][GRID_GROUP];

typedef struct mixing_kernels {
    /* How far both rows hold `colour`, up to `limit`. It may read 8 pixels more. */
    uint32_t (*run_length)(const uint32_t *a, const uint32_t *b, uint32_t colour, uint32_t limit);
    void (*gather)(const pixel_lines *lines, uint32_t x, neighbourhood *around);
    /* A bit for each neighbour that has the colour. */
    uint64_t (*match)(const neighbourhood *around, uint32_t colour);
    /* The log odds of a yes. */
    int32_t (*predict)(const network *net, const decision *asked, activation *active);
    void (*count)(network *net, const activation *active, unsigned bit);
    /* The steps are the error times a learning rate, with 15 bits of fraction. */
    void (*learn)(network *net, const decision *asked, const activation *active, int16_t row_step,
                  int16_t output_step);
} mixing_kernels;

const mixing_kernels *hic_mixing_kernels_for(hic_cpu cpu);

extern const mixing_kernels hic_mixing_kernels_simd128, hic_mixing_kernels_avx2;

#endif
