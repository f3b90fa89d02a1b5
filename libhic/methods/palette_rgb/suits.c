#include "methods/palette_rgb/suits.h"

#include "methods/palette/histogram.h"
#include "methods/palette_rgb/decoder.h"

/* About this many rows are looked at: enough to fill a table of colours several times over. */
enum { SAMPLED_ROW_COUNT = 40 };

/* With fewer in the tile, the states and the learning cost more than the better code saves. */
enum { LEAST_RARE_COUNT = 512 };

/* PALETTE codes a repeat in a bit or two, and this method like any other colour. */
enum { MOST_REPEATS_PERCENT = 20 };

static bool repeats_neighbour(const hic_planes *samples, uint32_t x, uint32_t y) {
    const uint64_t colour = load_colour(samples, 1, x, y);
    return (x && load_colour(samples, 1, x - 1, y) == colour) ||
           (y && load_colour(samples, 1, x, y - 1) == colour);
}

hic_status hic_palette_rgb_suits(const hic_planes *samples, bool *suits, hic_work *work) {
    *suits = false;
    if (!hic_palette_rgb_method.takes(samples->type, samples->count))
        return HIC_OK;
    /* Odd, so that it sees every row of the usual hatchings and of enlarged pictures. */
    const uint32_t row_step = samples->height / SAMPLED_ROW_COUNT | 1;
    hic_planes rows = *samples;
    rows.height = hic_divide_up(samples->height, row_step);
    rows.row_stride *= row_step;
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    colour_table table;
    index_plane indices;
    if (!index_plane_new(&indices, rows.width, rows.height, KEEP_ALL_ROWS, &work->arena) ||
        !hic_palette_index_tile(&rows, hic_palette_sample_kernels_for(work->cpu), &table, &indices,
                                &work->arena))
        return hic_no_memory(&work->error);
    size_t rare_count = 0;
    size_t repeat_count = 0;
    for (uint32_t y = 0; table.has_rare && y < rows.height; y++)
        for (uint32_t x = 0; x < rows.width; x++)
            if (index_row(&indices, y)[x] == table.rare_index) {
                rare_count++;
                repeat_count += repeats_neighbour(samples, x, y * row_step);
            }
    *suits = rare_count * row_step >= LEAST_RARE_COUNT &&
             100 * repeat_count <= MOST_REPEATS_PERCENT * rare_count;
    hic_arena_rewind(&work->arena, mark);
    return HIC_OK;
}
