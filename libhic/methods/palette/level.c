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
        .spans = hic_arena_take(arena, capacity / SPAN, sizeof *batch->spans),
        .contexts = hic_arena_take(arena, capacity, sizeof *batch->contexts),
        .choices = hic_arena_take(arena, capacity, sizeof *batch->choices),
        .escaping_spans = hic_arena_take(arena, capacity / SPAN, 1),
        .hints = hic_arena_take(arena, capacity, 1),
        .escaped_indices = hic_arena_take(arena, capacity, 1),
    };
    return batch->spans && batch->contexts && batch->choices && batch->escaping_spans &&
           batch->hints && batch->escaped_indices;
}
