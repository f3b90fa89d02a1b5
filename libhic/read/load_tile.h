/* Single tiles of an open file, for tasks that each need another one. */
#ifndef HIC_READ_LOAD_TILE_H
#define HIC_READ_LOAD_TILE_H

#include "read/reader.h"

/* `range` is one of the tile's segments, with memory for it. A failure names the tile. */
hic_status hic_read_segment(hic_reader *reader, hic_tile_id id, hic_range range, hic_error *error);

/* Reads all of a tile's bytes into the arena. */
hic_status hic_load_stored_tile(hic_reader *reader, hic_tile_id id, hic_stored_tile *stored,
                                hic_work *work);

/* Decodes those bytes at full size, into the arena. */
hic_status hic_decode_stored_tile(const hic_reader *reader, hic_tile_id id, hic_stored_tile stored,
                                  hic_tile *tile, hic_work *work);

#endif
