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
    return batch->marks && batch->spans && batch->contexts && batch->choices && batch->escaping_spans &&
           batch->hints && batch->escaped_indices;
}

/* The last row stands for the one after it. */
static const uint8_t *next_row(const index_plane *plane, uint32_t y) {
    return index_row(plane, HIC_MIN(y + 1, plane->height - 1));
}

/* The first coarse row stands for those above the top. */
static const uint8_t *earlier_row(const level_grid *grid, const index_plane *plane, uint32_t y,
                                  uint32_t distance) {
    return y >= distance ? index_row(plane, y - distance) : index_row(&grid->coarse, 0);
}

static sample_row right_row(const level_grid *grid, uint32_t y) {
    const index_plane *plane = &grid->phases[PHASE_RIGHT];
    const uint8_t *above = earlier_row(grid, &grid->coarse, y, 1);
    const uint8_t *coarse = index_row(&grid->coarse, y);
    const uint8_t *below = next_row(&grid->coarse, y);
    return (sample_row){{coarse, coarse + 1, earlier_row(grid, plane, y, 1), below, below + 1,
                         above, above + 1, earlier_row(grid, plane, y, 2)},
                        index_row(plane, y),
                        plane->width,
                        PHASE_RIGHT};
}

static sample_row below_row(const level_grid *grid, uint32_t y) {
    const index_plane *plane = &grid->phases[PHASE_BELOW];
    const uint8_t *coarse_below = next_row(&grid->coarse, y);
    const uint8_t *right = index_row(&grid->phases[PHASE_RIGHT], y);
    const uint8_t *right_below = next_row(&grid->phases[PHASE_RIGHT], y);
    return (sample_row){{index_row(&grid->coarse, y), coarse_below, right - 1, right_below, right,
                         right_below - 1, earlier_row(grid, plane, y, 1), coarse_below + 1},
                        index_row(plane, y),
                        plane->width,
                        PHASE_BELOW};
}

static sample_row diagonal_row(const level_grid *grid, uint32_t y) {
    const index_plane *plane = &grid->phases[PHASE_DIAGONAL];
    const uint8_t *coarse = index_row(&grid->coarse, y);
    const uint8_t *coarse_below = next_row(&grid->coarse, y);
    const uint8_t *beside = index_row(&grid->phases[PHASE_BELOW], y);
    return (sample_row){{index_row(&grid->phases[PHASE_RIGHT], y),
                         next_row(&grid->phases[PHASE_RIGHT], y), beside, beside + 1, coarse,
                         coarse_below + 1, coarse + 1, coarse_below},
                        index_row(plane, y),
                        plane->width,
                        PHASE_DIAGONAL};
}

void hic_palette_batch_rows(const level_grid *grid, uint32_t number, sample_row rows[PHASE_COUNT]) {
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++) {
        rows[phase].samples = NULL;
        rows[phase].width = 0;
    }
    /* A row before the first wraps round to a number past the last. */
    if (number < grid->phases[PHASE_RIGHT].height)
        rows[PHASE_RIGHT] = right_row(grid, number);
    if (number - BELOW_LAG < grid->phases[PHASE_BELOW].height)
        rows[PHASE_BELOW] = below_row(grid, number - BELOW_LAG);
    if (number - DIAGONAL_LAG < grid->phases[PHASE_DIAGONAL].height)
        rows[PHASE_DIAGONAL] = diagonal_row(grid, number - DIAGONAL_LAG);
}
