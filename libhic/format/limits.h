/* What a reader accepts by default, and so the most that a writer makes. */
#ifndef HIC_FORMAT_LIMITS_H
#define HIC_FORMAT_LIMITS_H

#include <stdint.h>

#define HIC_DEFAULT_PIXEL_COUNT (UINT64_C(1) << 48)
#define HIC_DEFAULT_TILE_NBYTES (UINT64_C(512) << 20)

#endif
