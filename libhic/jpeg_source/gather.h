/* Collecting one tile's JPEG data from the streams under it. */
#ifndef HIC_JPEG_SOURCE_GATHER_H
#define HIC_JPEG_SOURCE_GATHER_H

#include "jpeg_source/parts.h"

/* Both take a window of the JPEG picture, whose parts are held. Several threads may call them. */

/* Why the streams there do not make one tile, as the end of a sentence; or NULL. */
const char *hic_jpeg_find_obstacle(const hic_jpeg_parts *parts, hic_window window);

/*
 * For a window without an obstacle. Absent parts come out white or black, and the tile has no
 * components if all are absent. Returns false when out of memory.
 */
bool hic_jpeg_gather(const hic_jpeg_parts *parts, hic_window window, bool is_blank_white,
                     hic_jpeg_tile *tile, hic_arena *arena);

#endif
