/*
 * One step of the pyramid. Each sample of the coarse grid gains three more: to its
 * right, below it, and on its diagonal. These are the three phases. No sample looks
 * at its own row of its own phase, so a row can be coded all at once.
 */
#ifndef HIC_METHODS_PALETTE_LEVEL_H
#define HIC_METHODS_PALETTE_LEVEL_H

#include "methods/palette/kernels/kernels.h"

enum { PHASE_RIGHT, PHASE_BELOW, PHASE_DIAGONAL };

/* From 1 x 1 to the largest tile takes this many steps. */
enum { MAX_LEVEL_COUNT = 12 };

typedef struct level_grid {
    index_plane coarse;
    index_plane phases[PHASE_COUNT];
} level_grid;

/* The steps from 1 x 1 to a tile of this size; at least those of the two last segments. */
static inline unsigned level_count(uint32_t width, uint32_t height) {
    return HIC_MAX(hic_bit_length(HIC_MAX(width, height) - 1), HIC_SEGMENT_COUNT - 1);
}

/* Makes the phases of a level of this size. Returns false when out of memory. */
bool hic_palette_new_phases(level_grid *grid, uint32_t width, uint32_t height, uint32_t kept_rows,
                            hic_arena *arena);

/* Makes the lists for batches of a tile this wide. Returns false when out of memory. */
bool hic_palette_new_batch(sample_batch *batch, uint32_t tile_width, hic_arena *arena);

static inline size_t batch_capacity(uint32_t tile_width) {
    return PHASE_COUNT * hic_round_up(hic_divide_up(tile_width, 2), SPAN) + SPAN;
}

/* Each phase runs this many rows behind, so that a batch can hold a row of each. */
enum { BELOW_LAG = 2, DIAGONAL_LAG = 3 };

static inline uint32_t batch_count(const level_grid *grid) {
    return grid->coarse.height + DIAGONAL_LAG;
}

/* Finds the rows of batch `number`, one for each phase. */
void hic_palette_batch_rows(const level_grid *grid, uint32_t number, sample_row *rows);

/* Gives a batch's finished rows the neighbours that lie beyond their ends. */
static inline void pad_rows(const sample_row rows[PHASE_COUNT]) {
    const sample_row *right = &rows[PHASE_RIGHT];
    const sample_row *below = &rows[PHASE_BELOW];
    if (right->samples) {
        right->samples[-1] = right->neighbours[0][0];
        right->samples[right->width] = right->neighbours[0][right->width];
    }
    if (below->samples)
        below->samples[below->width] = below->samples[below->width - 1];
}

static inline void pad_coarse_row(uint8_t *row, uint32_t width) { row[width] = row[width - 1]; }

#endif
