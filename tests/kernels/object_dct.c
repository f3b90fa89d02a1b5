#include "harness/harness.h"
#include "methods/object_dct/kernels.h"

enum { SIDE = 8 };

/* Blocks side by side, in rows with odd gaps between them. */
typedef struct block_row {
    uint8_t *planes[3], *pixels;
    size_t width, plane_stride, pixel_stride;
} block_row;

static block_row random_blocks(trial *t) {
    block_row row = {.width = hic_round_up(width_of(t), SIDE)};
    row.plane_stride = row.width + below(t, 8);
    row.pixel_stride = 3 * row.width + below(t, 8);
    for (int band = 0; band < 3; band++)
        row.planes[band] = BUFFER(t, uint8_t, (SIDE - 1) * row.plane_stride + row.width, 0);
    row.pixels = BUFFER(t, uint8_t, (SIDE - 1) * row.pixel_stride + 3 * row.width, 0);
    return row;
}

static void move_blocks(hic_block_mover *move, const block_row *row) {
    for (size_t x = 0; x < row->width; x += SIDE)
        move((uint8_t *[]){row->planes[0] + x, row->planes[1] + x, row->planes[2] + x},
             row->plane_stride, row->pixels + 3 * x, row->pixel_stride);
}

static void packing(trial *t) {
    const hic_dct_kernels *kernels = hic_dct_kernels_for(t->cpu);
    const block_row row = random_blocks(t);
    RUNNING(t, kernels, pack, move_blocks(kernels->pack, &row));
}

static void unpacking(trial *t) {
    const hic_dct_kernels *kernels = hic_dct_kernels_for(t->cpu);
    const block_row row = random_blocks(t);
    RUNNING(t, kernels, unpack, move_blocks(kernels->unpack, &row));
}

SUITE("object_dct", 1, packing, unpacking)
