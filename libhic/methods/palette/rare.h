/* The pixels whose colours did not fit in the table. */
#ifndef HIC_PALETTE_RARE_H
#define HIC_PALETTE_RARE_H

#include "methods/palette/colours.h"

/* Appends a block to each segment. */
hic_status hic_palette_put_rare(hic_bytes segments[HIC_SEGMENT_COUNT], const hic_planes *samples,
                                const index_plane *indices, const colour_table *table,
                                hic_work *work);

/* Completes a target that is painted from `indices`. */
hic_status hic_palette_get_rare(hic_cursor blocks[HIC_SEGMENT_COUNT], const hic_target *target,
                                const index_plane *indices, const colour_table *table,
                                hic_work *work);

#endif
