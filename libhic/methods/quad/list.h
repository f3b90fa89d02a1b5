/* One step up the hierarchy: a matrix becomes a list of 2 x 2 blocks and a matrix of indices. */
#ifndef HIC_METHODS_QUAD_LIST_H
#define HIC_METHODS_QUAD_LIST_H

#include "methods/quad/block.h"
#include "methods/quad/matrix.h"
#include "methods/quad/variant.h"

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

/* False where the block has more than two values. */
bool hic_quad_find_template(hic_quad_block block, hic_quad_template *found);

/*
 * An odd last row or column is doubled. Where the variant calls for a threshold
 * above the highest, only `threshold` and `has_repeats` are set. False when out
 * of memory.
 */
bool hic_quad_make_list(hic_quad_list *list, const hic_quad_matrix *matrix,
                        hic_quad_variant variant, hic_arena *arena);

#endif
