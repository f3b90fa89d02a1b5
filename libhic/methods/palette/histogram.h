/* The encoder's count of a tile's colours, from which come its table and its indices. */
#ifndef HIC_METHODS_PALETTE_HISTOGRAM_H
#define HIC_METHODS_PALETTE_HISTOGRAM_H

#include "methods/palette/colours.h"

/* Makes the table, and fills `indices`. Returns false when out of memory. */
bool hic_palette_index_tile(const hic_planes *samples, const sample_kernels *kernels,
                            colour_table *table, const index_plane *indices, hic_arena *arena);

#endif
