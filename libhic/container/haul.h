/* Fetching the coded tiles under a window, as many at a time as is worth one round of I/O. */
#ifndef HIC_CONTAINER_HAUL_H
#define HIC_CONTAINER_HAUL_H

#include "container/reader.h"

typedef struct hic_hauled_tile {
    hic_tile_id id;
    hic_entry entry;
    hic_error failure; /* damage or a missing end, which concern this tile alone */
} hic_hauled_tile;

/* The way through a window's tiles, row by row. */
typedef struct hic_route {
    hic_reader *reader;
    uint32_t tier;
    unsigned tile_level;
    hic_window tiles;
    uint64_t done_count, count;
} hic_route;

/* Checks the level and the window. */
hic_status hic_plan_route(hic_reader *reader, uint32_t level, hic_window window, hic_route *route,
                          hic_error *error);

/* Starts zeroed, and can be filled again and again. */
typedef struct hic_haul {
    hic_hauled_tile *tiles;
    hic_range **ranges;
    size_t count, capacity;
    size_t coded_nbytes;
    hic_bytes storage;
} hic_haul;

/* Replaces the haul with the route's next tiles: none at its end. */
hic_status hic_haul_next(hic_route *route, hic_haul *haul, hic_error *error);
void hic_haul_free(hic_haul *haul);

static inline bool hic_is_local_failure(hic_status status) {
    return status == HIC_ERROR_DAMAGED || status == HIC_ERROR_TRUNCATED;
}

#endif
