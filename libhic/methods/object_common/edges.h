/* The first half of finding the object: how sharply a picture changes, cell by cell. */
#ifndef HIC_METHODS_OBJECT_EDGES_H
#define HIC_METHODS_OBJECT_EDGES_H

#include "base/planes.h"

typedef struct hic_edges {
    uint32_t width, height; /* in cells */
    uint32_t cell_side;     /* in pixels */
    float *strengths;       /* in sample values; NaN where a cell lacks samples */
    float span;             /* of the picture's values */
} hic_edges;

/*
 * Squares of `side` pixels are averaged first, and a cell is two of those each way.
 * `shown` is as for hic_find_object. Returns false when out of memory.
 */
bool hic_measure_edges(hic_edges *edges, const hic_planes *samples, const hic_planes *shown,
                       uint32_t side, hic_arena *arena);

#endif
