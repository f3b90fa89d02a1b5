/* From a source's samples to a grid. */
#ifndef HIC_METHODS_OBJECT_GRID_LOADER_H
#define HIC_METHODS_OBJECT_GRID_LOADER_H

#include "methods/encoder.h"
#include "methods/object_common/grid.h"

/*
 * Fills a grid, at least as large as the source, with one band of 8 or 16-bit
 * samples times 2^shift. The last row and column are repeated, and an invalid
 * sample gets the mean of the valid ones nearby. Returns false when out of memory.
 */
bool hic_grid_load(const hic_grid *grid, const hic_source *source, uint32_t band, unsigned shift,
                   hic_arena *arena);

#endif
