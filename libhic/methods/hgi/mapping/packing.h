/* Histogram packing: where few of the possible numbers occur, a sample is coded by its rank. */
#ifndef HIC_METHODS_HGI_MAPPING_PACKING_H
#define HIC_METHODS_HGI_MAPPING_PACKING_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/sizes.h"

typedef struct hgi_table {
    const uint64_t *numbers; /* rising; NULL where a table would not pay */
    uint16_t top;            /* the highest rank */
    uint64_t largest_gap;
} hgi_table;

/*
 * Both set the ranks only if they make a table, and return false when out of
 * memory. The lowest number is 0. `slack` is the error that the numbers may take,
 * of which a table can use little.
 */
bool hic_hgi_pack_small(uint16_t *numbers_to_ranks, size_t count, uint16_t top, uint64_t slack,
                        hgi_table *table, hic_arena *arena);
bool hic_hgi_pack_wide(const uint64_t *numbers, size_t count, uint64_t slack, uint16_t *ranks,
                       hgi_table *table, hic_arena *arena);

#endif
