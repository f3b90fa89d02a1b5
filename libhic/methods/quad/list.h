/* One step up the hierarchy: a matrix becomes a list of 2 x 2 blocks and a matrix of indices. */
#ifndef HIC_METHODS_QUAD_LIST_H
#define HIC_METHODS_QUAD_LIST_H

#include "methods/encoder.h"
#include "methods/quad/matrix.h"
#include "methods/quad/variant.h"

/* Indices are bytes, and one value is kept for the rare blocks. */
enum { HIC_QUAD_HIGHEST_THRESHOLD = 255 };

/* Top left, top right, bottom left, bottom right. The first is the head, the rest the tail. */
enum { HIC_QUAD_BLOCK_CELLS = 4, HIC_QUAD_TAIL_CELLS = 3 };
typedef struct hic_quad_block {
    uint8_t cells[HIC_QUAD_BLOCK_CELLS];
} hic_quad_block;

/*
 * The first `threshold` blocks are common: each has its own index. All others
 * are rare: they share the index `threshold`, and stand in the list once for each
 * time that they occur, in scan order.
 */
typedef struct hic_quad_list {
    hic_quad_block *blocks;
    size_t block_count;
    uint32_t threshold;
    uint32_t template_count; /* so many of the first blocks are sent as templates */
    bool has_repeats;
    hic_quad_matrix indices;
} hic_quad_list;

/* A block of at most two values. Bit n of `pattern` says that tail cell n is `other`. */
typedef struct hic_quad_template {
    uint8_t pattern, other;
} hic_quad_template;

/* False where the block has more than two values. */
bool hic_quad_find_template(hic_quad_block block, hic_quad_template *found);

static inline hic_quad_block hic_quad_fill_template(uint8_t head, hic_quad_template template) {
    hic_quad_block block = {{head}};
    for (int i = 0; i < HIC_QUAD_TAIL_CELLS; i++)
        block.cells[1 + i] = template.pattern >> i & 1 ? template.other : head;
    return block;
}

/*
 * An odd last row or column is doubled. Where the variant calls for a threshold
 * above the highest, only `threshold` and `has_repeats` are set. False when out
 * of memory.
 */
bool hic_quad_make_list(hic_quad_list *list, const hic_quad_matrix *matrix,
                        hic_quad_variant variant, hic_arena *arena);

#endif
