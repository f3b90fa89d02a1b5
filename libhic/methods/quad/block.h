/* The 2 x 2 blocks that lists hold, and their templates. */
#ifndef HIC_METHODS_QUAD_BLOCK_H
#define HIC_METHODS_QUAD_BLOCK_H

#include "base/sizes.h"

/* Indices are bytes, and one value is kept for the rare blocks. */
enum { HIC_QUAD_HIGHEST_THRESHOLD = 255 };

/* Top left, top right, bottom left, bottom right. The first is the head, the rest the tail. */
enum { HIC_QUAD_BLOCK_CELLS = 4, HIC_QUAD_TAIL_CELLS = 3 };
typedef struct hic_quad_block {
    uint8_t cells[HIC_QUAD_BLOCK_CELLS];
} hic_quad_block;

/* A block of at most two values. Bit n of `pattern` says that tail cell n is `other`. */
typedef struct hic_quad_template {
    uint8_t pattern, other;
} hic_quad_template;

static inline hic_quad_block hic_quad_fill_template(uint8_t head, hic_quad_template template) {
    hic_quad_block block = {{head}};
    for (int i = 0; i < HIC_QUAD_TAIL_CELLS; i++)
        block.cells[1 + i] = template.pattern >> i & 1 ? template.other : head;
    return block;
}

#endif
