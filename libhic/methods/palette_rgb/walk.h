/*
 * The way through a tile's rare pixels, which the encoder and the decoder share. A pass takes
 * one corner of each 2 x 2 block of a level, so none of its pixels is beside another.
 */
#ifndef HIC_METHODS_PALETTE_RGB_WALK_H
#define HIC_METHODS_PALETTE_RGB_WALK_H

#include "methods/palette/colours.h"
#include "methods/palette_rgb/kernels.h"

typedef struct rare_walk {
    const rare_kernels *kernels;
    const coder_kernels *coder_kernels;
    const index_plane *indices;
    uint8_t rare_index;
    unsigned turn_count;
    /*
     * The table's, then one for each position in `indices`, which is set once a rare one is coded.
     */
    uint32_t *colours;
    choice_cdf *cdfs;
    rare_batch *batch;
    size_t batch_number, pixel_count; /* before this batch, in the tile */
    uint32_t step;                    /* between the pixels of the segment's level */
    unsigned pass;                    /* 1 for odd columns, plus 2 for odd rows */
    uint32_t next_y;
} rare_walk;

/* With three turns, every rare pixel has this alpha. Returns false when out of memory. */
bool hic_palette_rgb_start_walk(rare_walk *walk, const index_plane *indices,
                                const colour_table *table, unsigned turn_count, uint8_t alpha,
                                hic_work *work);

/* `level` is that of the indices. */
void hic_palette_rgb_start_segment(rare_walk *walk, unsigned segment, unsigned level);

/* Gives the batch its positions and neighbours. Returns false at the segment's end. */
bool hic_palette_rgb_next_batch(rare_walk *walk);

/* Needs the batch's samples. */
void hic_palette_rgb_finish_batch(rare_walk *walk);

/* The first or the second digits of the turn whose contexts the batch has. */
choice_run hic_palette_rgb_run_of_digits(const rare_walk *walk, unsigned digit);

#endif
