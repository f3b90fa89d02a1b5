/*
 * The pixels whose colours did not fit in the table. Most are blends at anti-aliased
 * edges, so once one band is known the others lie on a line between two neighbours.
 * In a raster of many classes they repeat a neighbour instead.
 */
#ifndef HIC_METHODS_PALETTE_RARE_H
#define HIC_METHODS_PALETTE_RARE_H

#include "methods/palette/colours.h"

/* One segment's share. */
typedef struct rare_streams {
    hic_cursor modelled, plain;
} rare_streams;

static inline rare_streams get_rare_streams(hic_cursor *segment) {
    const hic_cursor modelled = hic_get_block(segment);
    return (rare_streams){modelled, hic_get_block(segment)};
}

/* Appends its streams to each segment. */
typedef hic_status rare_writer(hic_bytes segments[HIC_SEGMENT_COUNT], const hic_planes *samples,
                               const index_plane *indices, const colour_table *table,
                               hic_work *work);

/* Completes a target that is painted from `indices`. */
typedef hic_status rare_reader(rare_streams streams[HIC_SEGMENT_COUNT], const hic_target *target,
                               const index_plane *indices, const colour_table *table,
                               hic_work *work);

rare_writer hic_palette_put_rare;
rare_reader hic_palette_get_rare;

#endif
