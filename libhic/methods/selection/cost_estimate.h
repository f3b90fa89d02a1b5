/* Rough costs of a tile, from a few hundred of its pixels. */
#ifndef HIC_METHODS_SELECTION_COST_ESTIMATE_H
#define HIC_METHODS_SELECTION_COST_ESTIMATE_H

#include "base/planes.h"

/* Costs are in the units of entropy/cost.h, and only their ratio means anything. */
typedef struct hic_cost_estimate {
    uint64_t matching_cost;   /* of naming a neighbour that is equal, else the value */
    uint64_t predicting_cost; /* of coding the difference from the neighbours */
    uint32_t pixel_count;     /* that were looked at */
    uint32_t matched_count;   /* of those, the ones that equal a neighbour */
    uint32_t busy_x, busy_y;  /* a position that is not flat, near the middle row */
} hic_cost_estimate;

/*
 * A pixel has at most 8 bytes over all planes. Flat areas are passed over: both ways are free
 * there.
 */
hic_cost_estimate hic_estimate_costs(const hic_planes *planes);

/*
 * Whether long stretches of detail occur twice. It looks for a few dozen of them
 * elsewhere in the tile, until it has found or missed the given numbers.
 */
bool hic_repeats_itself(const hic_planes *planes, unsigned needed_hits, unsigned fatal_misses);

#endif
