/* The table look-ups that decoding is made of. No kernel touches a byte outside its matrices. */
#ifndef HIC_METHODS_QUAD_KERNELS_H
#define HIC_METHODS_QUAD_KERNELS_H

#include "base/cpu.h"
#include "methods/quad/block.h"
#include "methods/quad/matrix.h"

/* A position is a row and a column in one word. */
static inline uint32_t hic_quad_position(uint32_t x, uint32_t y) { return y << 16 | x; }
static inline uint32_t hic_quad_position_x(uint32_t position) { return position & 0xffff; }
static inline uint32_t hic_quad_position_y(uint32_t position) { return position >> 16; }
static inline bool hic_quad_is_even_position(uint32_t position) {
    return !(position & hic_quad_position(1, 1));
}

/* `find` may write this many positions past those that it counts. */
enum { HIC_QUAD_POSITION_SLACK = 8 };

typedef struct hic_quad_kernels {
    /* Lists the positions that hold `value` in scan order, and returns their number. */
    size_t (*find)(const hic_quad_matrix *matrix, uint8_t value, uint32_t *positions);

    /* Writes each index's block. `out` has room for twice the width and height. */
    void (*expand)(const hic_quad_matrix *indices, const hic_quad_block *blocks,
                   const hic_quad_matrix *out);

    /* Writes each index's byte. The table has 256, and all indices are below `used_count`. */
    void (*translate)(const hic_quad_matrix *indices, const uint8_t *table, unsigned used_count,
                      const hic_quad_matrix *out);
} hic_quad_kernels;

extern const hic_quad_kernels hic_quad_portable_kernels;
extern const hic_quad_kernels hic_quad_kernels_simd128, hic_quad_kernels_avx2;

const hic_quad_kernels *hic_quad_kernels_for(hic_cpu cpu);

#endif
