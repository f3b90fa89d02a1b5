/* A plane of colour indices, laid out for kernels that work on whole spans. */
#ifndef HIC_METHODS_PALETTE_KERNELS_PLANE_H
#define HIC_METHODS_PALETTE_KERNELS_PLANE_H

#include <stdbool.h>

#include "base/arena.h"
#include "base/sizes.h"

/* Kernels take a row in spans of this many samples, each with a bit in a 32-bit mask. */
enum { SPAN = 32 };

/* Rows may be read and written from a span before their start to a span after their last span. */
typedef struct index_plane {
    uint8_t *first;
    size_t stride;
    uint32_t width, height;
    uint32_t row_mask; /* a plane that keeps only its last few rows wraps around */
} index_plane;

/* Values for `kept_rows`, which is a power of two. A few rows stay in the first-level cache. */
enum { KEEP_RECENT_ROWS = 4, KEEP_ALL_ROWS = 1 << 30 };

/* Returns false when out of memory. */
static inline bool index_plane_new(index_plane *plane, uint32_t width, uint32_t height,
                                   uint32_t kept_rows, hic_arena *arena) {
    const size_t stride = hic_round_up(width, SPAN) + (size_t)2 * SPAN;
    uint8_t *memory = hic_arena_take(arena, HIC_CLAMP(height, 1, kept_rows), stride);
    *plane = (index_plane){memory ? memory + SPAN : NULL, stride, width, height, kept_rows - 1};
    return memory != NULL;
}

static inline uint8_t *index_row(const index_plane *plane, uint32_t y) {
    return plane->first + (y & plane->row_mask) * plane->stride;
}

#endif
