#include "methods/quad/kernels.h"

#include <string.h>

static size_t find(const hic_quad_matrix *matrix, uint8_t value, uint32_t *positions) {
    size_t count = 0;
    for (uint32_t y = 0; y < matrix->height; y++) {
        const uint8_t *row = hic_quad_row(matrix, y);
        if (!memchr(row, value, matrix->width))
            continue;
        for (uint32_t x = 0, width = matrix->width; x < width; x++) {
            positions[count] = hic_quad_position(x, y);
            count += row[x] == value;
        }
    }
    return count;
}

static void expand(const hic_quad_matrix *indices, const hic_quad_block *blocks,
                   const hic_quad_matrix *out) {
    for (uint32_t y = 0; y < indices->height; y++) {
        const uint8_t *row = hic_quad_row(indices, y);
        uint8_t *top = hic_quad_row(out, 2 * y);
        uint8_t *bottom = top + out->stride;
        for (size_t x = 0, width = indices->width; x < width; x++) {
            const uint8_t *cells = blocks[row[x]].cells;
            memcpy(top + 2 * x, cells, 2);
            memcpy(bottom + 2 * x, cells + 2, 2);
        }
    }
}

static void translate(const hic_quad_matrix *indices, const uint8_t *table, unsigned used_count,
                      const hic_quad_matrix *out) {
    (void)used_count;
    for (uint32_t y = 0; y < indices->height; y++) {
        const uint8_t *row = hic_quad_row(indices, y);
        uint8_t *out_row = hic_quad_row(out, y);
        for (uint32_t x = 0, width = indices->width; x < width; x++)
            out_row[x] = table[row[x]];
    }
}

const hic_quad_kernels hic_quad_portable_kernels = {find, expand, translate};

const hic_quad_kernels *hic_quad_kernels_for(hic_cpu cpu) {
    return HIC_SELECT_KERNELS(cpu, &hic_quad_portable_kernels, &hic_quad_kernels);
}
