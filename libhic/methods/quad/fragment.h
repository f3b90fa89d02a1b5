/*
 * Coding a matrix of colours as fragments, each with its own hierarchy of lists.
 *
 * An upper level holds indices, so it is no overview. But the head of a block is
 * its top left cell: looking up only heads turns the indices of level n into
 * every 2^n-th colour. So heads go into earlier segments than tails, and nothing
 * is sent twice.
 */
#ifndef HIC_METHODS_QUAD_FRAGMENT_H
#define HIC_METHODS_QUAD_FRAGMENT_H

#include "methods/quad/matrix.h"

/* The overviews need two lists; the most reduce the largest tile to one cell. */
enum { HIC_QUAD_MIN_LISTS = 2, HIC_QUAD_MAX_LISTS = 12 };

/* A fragment this small has too few blocks to overflow a list, and is never split. */
enum { HIC_QUAD_SMALLEST_FRAGMENT = 16 };

enum { HIC_QUAD_THRESHOLD_NBITS = 8 };

/* Cuts at half of the least power of two that holds it. Gives 2 or 4 parts in scan order. */
static inline unsigned hic_quad_split(hic_window whole, hic_window parts[4]) {
    const uint32_t half =
        UINT32_C(1) << hic_bit_length(HIC_MAX(whole.width, whole.height) - 1) >> 1;
    unsigned count = 0;
    for (uint32_t y = 0; y < whole.height; y += half)
        for (uint32_t x = 0; x < whole.width; x += half)
            parts[count++] = (hic_window){whole.x + x, whole.y + y, HIC_MIN(half, whole.width - x),
                                          HIC_MIN(half, whole.height - y)};
    return count;
}

/* The part of `matrix`, an overview at `level`, that shows a full-size window. */
static inline hic_quad_matrix hic_quad_crop(const hic_quad_matrix *matrix, hic_window window,
                                            unsigned level) {
    return (hic_quad_matrix){hic_quad_row(matrix, window.y >> level) + (window.x >> level),
                             matrix->stride, hic_level_side(window.width, level),
                             hic_level_side(window.height, level)};
}

#endif
