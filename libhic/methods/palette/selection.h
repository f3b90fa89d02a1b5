/*
 * Which of a level's samples are coded. A sample whose neighbours all agree is taken
 * to agree with them, and costs nothing, unless it is listed as an exception. Where
 * exceptions are common the level is dense instead, and every sample is coded.
 */
#ifndef HIC_METHODS_PALETTE_SELECTION_H
#define HIC_METHODS_PALETTE_SELECTION_H

#include "methods/palette/level.h"

typedef struct level_selection {
    /* Positions in the order of coding, rising, and followed by UINT32_MAX. */
    uint32_t *exceptions;
    uint32_t exception_count;
    bool is_dense;
    /* Known to the encoder only. */
    uint32_t coded_count;
    unsigned shift; /* of the code for the gaps between exceptions */
} level_selection;

/* The selections of one segment's levels, coarsest first. */
hic_status hic_palette_get_selections(hic_cursor *in, const uint32_t *sample_counts,
                                      level_selection *selections, unsigned count, hic_work *work);

/* Goes through a level's batches in order. */
typedef struct level_walk {
    const level_grid *grid;
    const sample_kernels *kernels;
    bool is_dense;
    const uint32_t *next_exception;
    uint32_t position; /* of the next row's first sample */
} level_walk;

static inline level_walk start_walk(const level_grid *grid, const level_selection *selection,
                                    const sample_kernels *kernels) {
    return (level_walk){.grid = grid,
                        .kernels = kernels,
                        .is_dense = selection->is_dense,
                        .next_exception = selection->exceptions};
}

/*
 * Fills the batch with the samples to code. The others are guessed: into their own
 * rows, or into `scratch_row` where that is not NULL.
 */
void hic_palette_gather_batch(level_walk *walk, uint32_t number, uint8_t *scratch_row,
                              sample_batch *batch);

/* A gap is the gamma code of its upper bits, then this many bits or fewer as they are. */
enum { SHIFT_BITS = 4, LARGEST_SHIFT = (1 << SHIFT_BITS) - 1 };

#endif
