/*
 * What a grid of means has of its own: which cells are valid at each level, and the way
 * between a level's cells and its planes. Kernels take the whole blocks, and partial ones,
 * which lie along holes and odd edges, are then done one by one.
 */
#ifndef HIC_METHODS_HGI_GRID_MEANS_H
#define HIC_METHODS_HGI_GRID_MEANS_H

#include "methods/hgi/grid/level.h"

/* Both return false when out of memory. The second, the encoder's, needs the first. */
bool hic_hgi_add_patterns(const hgi_grid *grid, hic_arena *arena);
bool hic_hgi_add_means(const hgi_grid *grid, hic_arena *arena);

/* Fills a band's three planes with the source's differences, and finds its corrections. */
bool hic_hgi_load_differences(const hgi_level *level, uint32_t band, hic_arena *arena);

/* Writes the two rows of cells that the planes' row `y` makes. Each has room for two strides. */
void hic_hgi_expand_row(const hgi_level *level, uint32_t band, uint32_t y, int16_t *upper,
                        int16_t *lower);

/*
 * In either kind of grid: makes those two rows coarse rows of the next level. `spare` is a third.
 */
void hic_hgi_pass_to_next_level(const hgi_level *level, uint32_t band, uint32_t y,
                                const hgi_level *next, int16_t *spare);

#endif
