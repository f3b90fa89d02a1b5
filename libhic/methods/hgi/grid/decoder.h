/* Decodes a grid's bands, row by row. */
#ifndef HIC_METHODS_HGI_GRID_DECODER_H
#define HIC_METHODS_HGI_GRID_DECODER_H

#include "methods/hgi/grid/grid.h"

/* Takes row `y` of a band at the grid's last level. */
typedef void hgi_row_sink(void *context, uint32_t band, uint32_t y, const int16_t *indices);

hic_status hic_hgi_decode_grid(const hgi_grid *grid, hic_cursor segments[HIC_SEGMENT_COUNT],
                               hgi_row_sink *sink, void *context, hic_work *work);

#endif
