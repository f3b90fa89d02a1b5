/* The walk over a tile, row by row: first its 1/4 grid, then the whole of it given that grid. */
#ifndef HIC_METHODS_MIXING_SCAN_H
#define HIC_METHODS_MIXING_SCAN_H

#include "methods/mixing/model.h"

enum { GRID_LEVEL = 2, GRID_STEP = 1 << GRID_LEVEL };

typedef struct tile_scan {
    tile_model model;
    uint32_t full_width, full_height;
    uint32_t width, height, y; /* of the pass, and its next row */
    pixel_lines lines;
    uint32_t *grid;
    size_t grid_stride;
    uint8_t *outcomes;
} tile_scan;

/* The model has its list and kernels. Returns false when out of memory. */
bool hic_mixing_start_scan(tile_scan *scan, uint32_t width, uint32_t height, unsigned counter_bits,
                           hic_arena *arena);

void hic_mixing_start_pass(tile_scan *scan, bool is_grid);

/* Where an encoder puts the colours of the next row. */
static inline uint32_t *next_row(const tile_scan *scan) { return scan->lines.rows[0]; }

/* Returns the row's colours, past which 16 more can be read. */
const uint32_t *hic_mixing_code_row(tile_scan *scan);

#endif
