/* The rows that a batch looks at, and where each phase finds its neighbours in them. */
#ifndef HIC_METHODS_PALETTE_KERNELS_NEIGHBOURS_H
#define HIC_METHODS_PALETTE_KERNELS_NEIGHBOURS_H

#include "methods/palette/kernels/plane.h"
#include "methods/palette/model/contexts.h"

enum { PHASE_RIGHT, PHASE_BELOW, PHASE_DIAGONAL };

/* Each phase runs this many rows behind, so that a batch can hold a row of each. */
enum { BELOW_LAG = 2, DIAGONAL_LAG = 3 };

/*
 * A sample is flat if its first FLAT_COUNT neighbours agree, and busy if they do not.
 * The first NEAR_COUNT give the pattern and the third candidate.
 */
enum { NEIGHBOUR_COUNT = 8, FLAT_COUNT = 7, NEAR_COUNT = 6 };

/* The rows of batch t, latest first. */
typedef struct row_window {
    uint8_t *coarse[DIAGONAL_LAG + 2];            /* from row t + 1 */
    uint8_t *right[DIAGONAL_LAG + 1];             /* from row t */
    uint8_t *below[DIAGONAL_LAG - BELOW_LAG + 1]; /* from row t - BELOW_LAG */
    uint8_t *diagonal;                            /* row t - DIAGONAL_LAG */
    uint32_t widths[PHASE_COUNT];                 /* 0 where a phase has no row in the batch */
} row_window;

/* New samples of one phase. Neighbour i of samples[x] is neighbours[i][x], nearest first. */
typedef struct sample_row {
    const uint8_t *neighbours[NEIGHBOUR_COUNT];
    uint8_t *samples;
    uint32_t width;
} sample_row;

/* With a constant phase, neighbours in one row share a register. */
static inline sample_row phase_row(const row_window *window, unsigned phase) {
    uint8_t *const *coarse = window->coarse;
    uint8_t *const *right = window->right;
    uint8_t *const *below = window->below;
    const uint32_t width = window->widths[phase];
    if (phase == PHASE_RIGHT)
        return (sample_row){{coarse[1], coarse[1] + 1, right[1], coarse[0], coarse[0] + 1,
                             coarse[2], coarse[2] + 1, right[2]},
                            right[0],
                            width};
    if (phase == PHASE_BELOW)
        return (sample_row){{coarse[3], coarse[2], right[2] - 1, right[1], right[2], right[1] - 1,
                             below[1], coarse[2] + 1},
                            below[0],
                            width};
    return (sample_row){{right[3], right[2], below[1], below[1] + 1, coarse[4], coarse[3] + 1,
                         coarse[4] + 1, coarse[3]},
                        window->diagonal,
                        width};
}

/* The samples of the span at `x` that lie inside a row of this width. */
static inline uint32_t inside_row(size_t width, size_t x) {
    return width - x < SPAN ? (UINT32_C(1) << (width - x)) - 1 : UINT32_MAX;
}

#endif
