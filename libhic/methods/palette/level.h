/*
 * One step of the pyramid. Each sample of the coarse grid gains three more: to its
 * right, below it, and on its diagonal. These are the three phases. No sample looks
 * at its own row of its own phase, so a row can be coded all at once.
 */
#ifndef HIC_METHODS_PALETTE_LEVEL_H
#define HIC_METHODS_PALETTE_LEVEL_H

#include "methods/palette/kernels/kernels.h"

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

static inline uint32_t batch_count(const level_grid *grid) {
    return grid->coarse.height + DIAGONAL_LAG;
}

/* The window before batch 0. The first coarse row stands for the rows above the top. */
static inline row_window start_window(const level_grid *grid) {
    uint8_t *top = grid->coarse.first;
    return (row_window){{top, top, top, top, top}, {top, top, top, top}, {top, top}, top, {0}};
}

/*
 * Puts row `y` before the `count - 1` latest. The latest stands for a row that the plane lacks,
 * and a row before the first wraps round to such a `y`. Returns the new row's width, or 0.
 */
static inline uint32_t push_row(uint8_t **rows, size_t count, const index_plane *plane,
                                uint32_t y) {
    uint8_t *row = y < plane->height ? index_row(plane, y) : rows[0];
    for (size_t i = 0; i < count; i++) {
        uint8_t *earlier = rows[i];
        rows[i] = row;
        row = earlier;
    }
    return y < plane->height ? plane->width : 0;
}

/* From the batch before to batch `number`. */
static inline void advance_window(row_window *restrict window, const level_grid *restrict grid,
                                  uint32_t number) {
    const index_plane *phases = grid->phases;
    push_row(window->coarse, HIC_COUNT(window->coarse), &grid->coarse, number + 1);
    window->widths[PHASE_RIGHT] =
        push_row(window->right, HIC_COUNT(window->right), &phases[PHASE_RIGHT], number);
    window->widths[PHASE_BELOW] =
        push_row(window->below, HIC_COUNT(window->below), &phases[PHASE_BELOW], number - BELOW_LAG);
    window->widths[PHASE_DIAGONAL] =
        push_row(&window->diagonal, 1, &phases[PHASE_DIAGONAL], number - DIAGONAL_LAG);
}

/* Gives a batch's finished rows the neighbours that lie beyond their ends. */
static inline void pad_rows(const row_window *window, const level_grid *grid) {
    const uint8_t *coarse = window->coarse[1];
    uint8_t *right = window->right[0];
    uint8_t *below = window->below[0];
    const size_t right_width = grid->phases[PHASE_RIGHT].width;
    const size_t below_width = window->widths[PHASE_BELOW];
    right[-1] = coarse[0];
    right[right_width] = coarse[right_width];
    if (below_width)
        below[below_width] = below[below_width - 1];
}

static inline void pad_coarse_row(uint8_t *row, uint32_t width) { row[width] = row[width - 1]; }

#endif
