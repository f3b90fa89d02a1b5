/*
 * Finding the object, after Ivanov, Lyubarsky and Lomonosov: points where the wavelet
 * details change sharply are gathered into clusters, and each cluster's outline is filled.
 */
#ifndef HIC_METHODS_OBJECT_FIND_H
#define HIC_METHODS_OBJECT_FIND_H

#include "methods/object_common/flags.h"

typedef struct hic_found_object {
    bool stands_out;    /* where nothing does, the cells mean nothing */
    uint32_t cell_side; /* in pixels */
    hic_flags cells;    /* raised in the object; they live in the arena */
} hic_found_object;

/*
 * Takes samples of any type. `shown` has a plane for each band with 0 for the samples
 * to pass over, or no planes. Returns false when out of memory.
 */
bool hic_find_object(hic_found_object *found, const hic_planes *samples, const hic_planes *shown,
                     hic_arena *arena);

#endif
