#include "methods/palette/level.h"

bool hic_palette_new_phases(level_grid *grid, uint32_t width, uint32_t height, uint32_t kept_rows,
                            hic_arena *arena) {
    index_plane *phases = grid->phases;
    return index_plane_new(&phases[PHASE_RIGHT], width / 2, (height + 1) / 2, kept_rows, arena) &&
           index_plane_new(&phases[PHASE_BELOW], (width + 1) / 2, height / 2, kept_rows, arena) &&
           index_plane_new(&phases[PHASE_DIAGONAL], width / 2, height / 2, kept_rows, arena);
}

bool hic_palette_new_batch(sample_batch *batch, uint32_t tile_width, hic_arena *arena) {
    const size_t capacity = batch_capacity(tile_width);
    *batch = (sample_batch){
        .marks = hic_arena_take(arena, capacity / SPAN, sizeof *batch->marks),
        .spans = hic_arena_take(arena, capacity / SPAN, sizeof *batch->spans),
        .contexts = hic_arena_take(arena, capacity, sizeof *batch->contexts),
        .choices = hic_arena_take(arena, capacity, sizeof *batch->choices),
        .escaping_spans = hic_arena_take(arena, capacity / SPAN, 1),
        .hints = hic_arena_take(arena, capacity, 1),
        .escaped_indices = hic_arena_take(arena, capacity, 1),
    };
    return batch->marks && batch->spans && batch->contexts && batch->choices &&
           batch->escaping_spans && batch->hints && batch->escaped_indices;
}

/* Row `y` of a plane, where the last row stands for those after it. */
static const uint8_t *row_or_last(const index_plane *plane, uint32_t y) {
    return index_row(plane, HIC_MIN(y, plane->height - 1));
}

/* The first coarse row stands for those above the top. */
static const uint8_t *earlier_row(const level_grid *grid, const index_plane *plane, uint32_t y,
                                  uint32_t distance) {
    return y >= distance ? index_row(plane, y - distance) : grid->coarse.first;
}

static void find_right_neighbours(const level_grid *grid, uint32_t y, const uint8_t **neighbours) {
    const index_plane *plane = &grid->phases[PHASE_RIGHT];
    const uint8_t *above = earlier_row(grid, &grid->coarse, y, 1);
    const uint8_t *coarse = index_row(&grid->coarse, y);
    const uint8_t *below = row_or_last(&grid->coarse, y + 1);
    neighbours[0] = coarse;
    neighbours[1] = coarse + 1;
    neighbours[2] = earlier_row(grid, plane, y, 1);
    neighbours[3] = below;
    neighbours[4] = below + 1;
    neighbours[5] = above;
    neighbours[6] = above + 1;
    neighbours[7] = earlier_row(grid, plane, y, 2);
}

static void find_below_neighbours(const level_grid *grid, uint32_t y, const uint8_t **neighbours) {
    const uint8_t *coarse_below = row_or_last(&grid->coarse, y + 1);
    const uint8_t *right = index_row(&grid->phases[PHASE_RIGHT], y);
    const uint8_t *right_below = row_or_last(&grid->phases[PHASE_RIGHT], y + 1);
    neighbours[0] = index_row(&grid->coarse, y);
    neighbours[1] = coarse_below;
    neighbours[2] = right - 1;
    neighbours[3] = right_below;
    neighbours[4] = right;
    neighbours[5] = right_below - 1;
    neighbours[6] = earlier_row(grid, &grid->phases[PHASE_BELOW], y, 1);
    neighbours[7] = coarse_below + 1;
}

static void find_diagonal_neighbours(const level_grid *grid, uint32_t y,
                                     const uint8_t **neighbours) {
    const uint8_t *coarse = index_row(&grid->coarse, y);
    const uint8_t *coarse_below = row_or_last(&grid->coarse, y + 1);
    const uint8_t *beside = index_row(&grid->phases[PHASE_BELOW], y);
    neighbours[0] = index_row(&grid->phases[PHASE_RIGHT], y);
    neighbours[1] = row_or_last(&grid->phases[PHASE_RIGHT], y + 1);
    neighbours[2] = beside;
    neighbours[3] = beside + 1;
    neighbours[4] = coarse;
    neighbours[5] = coarse_below + 1;
    neighbours[6] = coarse + 1;
    neighbours[7] = coarse_below;
}

/* A row before the first wraps round to a `y` past the last. Returns whether the row exists. */
static bool place_row(const level_grid *grid, unsigned phase, uint32_t y, sample_row *rows) {
    const index_plane *plane = &grid->phases[phase];
    const bool exists = y < plane->height;
    rows[phase].samples = exists ? index_row(plane, y) : NULL;
    rows[phase].width = exists ? plane->width : 0;
    rows[phase].phase = phase;
    return exists;
}

void hic_palette_batch_rows(const level_grid *restrict grid, uint32_t number,
                            sample_row *restrict rows) {
    if (place_row(grid, PHASE_RIGHT, number, rows))
        find_right_neighbours(grid, number, rows[PHASE_RIGHT].neighbours);
    if (place_row(grid, PHASE_BELOW, number - BELOW_LAG, rows))
        find_below_neighbours(grid, number - BELOW_LAG, rows[PHASE_BELOW].neighbours);
    if (place_row(grid, PHASE_DIAGONAL, number - DIAGONAL_LAG, rows))
        find_diagonal_neighbours(grid, number - DIAGONAL_LAG, rows[PHASE_DIAGONAL].neighbours);
}
