/* What a reader accepts by default, and so the most that a writer makes. */
#ifndef HIC_FORMAT_LIMITS_H
#define HIC_FORMAT_LIMITS_H

#include <stdint.h>

#define HIC_DEFAULT_PIXEL_COUNT (UINT64_C(1) << 48)
#define HIC_DEFAULT_TILE_NBYTES (UINT64_C(512) << 20)

/*
 * No method codes a tile in more than this many times its decoded size, and this overhead. A
 * smaller tile counts as one of this area, since each band has an overhead of its own.
 */
enum { HIC_MAX_EXPANSION = 4, HIC_TILE_OVERHEAD_NBYTES = 1 << 20, HIC_MIN_TILE_AREA = 256 };

#endif
