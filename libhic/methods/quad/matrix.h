/* A rectangle of bytes: colours at level 0, and indices into a list at each level above. */
#ifndef HIC_METHODS_QUAD_MATRIX_H
#define HIC_METHODS_QUAD_MATRIX_H

#include "base/planes.h"
#include "base/sizes.h"

typedef struct hic_quad_matrix {
    uint8_t *cells;
    size_t stride;
    uint32_t width, height;
} hic_quad_matrix;

static inline uint8_t *hic_quad_row(const hic_quad_matrix *matrix, uint32_t y) {
    return matrix->cells + y * matrix->stride;
}

static inline size_t hic_quad_cell_count(const hic_quad_matrix *matrix) {
    return (size_t)matrix->width * matrix->height;
}

/* Its rows touch. `cells` is NULL when out of memory. */
static inline hic_quad_matrix hic_quad_new_matrix(uint32_t width, uint32_t height,
                                                  hic_arena *arena) {
    return (hic_quad_matrix){hic_arena_take(arena, height, width), width, width, height};
}

#endif
