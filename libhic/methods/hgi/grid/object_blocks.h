/* The map of the blocks that an object touches. Both calls set the grid's object_blocks. */
#ifndef HIC_METHODS_HGI_GRID_OBJECT_BLOCKS_H
#define HIC_METHODS_HGI_GRID_OBJECT_BLOCKS_H

#include "methods/hgi/grid/grid.h"

/* `object` may have no planes. */
hic_status hic_hgi_put_blocks(hic_bytes *bytes, const hic_planes *object, hgi_grid *grid,
                              hic_work *work);
hic_status hic_hgi_get_blocks(hic_cursor *cursor, hgi_grid *grid, hic_work *work);

#endif
