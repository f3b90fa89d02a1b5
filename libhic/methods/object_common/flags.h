/* A rectangle of flags, such as the cells that belong to the object. */
#ifndef HIC_METHODS_OBJECT_FLAGS_H
#define HIC_METHODS_OBJECT_FLAGS_H

#include "base/planes.h"

typedef struct hic_flags {
    uint32_t width, height;
    uint8_t *values; /* rows are packed; the functions below need each to be 0 or 1 */
} hic_flags;

static inline uint8_t *hic_flags_row(const hic_flags *flags, uint32_t y) {
    return flags->values + (size_t)y * flags->width;
}

static inline size_t hic_flags_area(const hic_flags *flags) {
    return (size_t)flags->width * flags->height;
}

/* Those that take an arena return false when out of memory. New flags are 0. */
bool hic_flags_new(hic_flags *flags, uint32_t width, uint32_t height, hic_arena *arena);
bool hic_flags_copy(const hic_flags *flags, hic_flags *copy, hic_arena *arena);

/* Raises the flag of each square of 2^shift pixels in which some plane has a non-zero byte. */
void hic_flags_mark(const hic_flags *flags, const hic_planes *bytes, unsigned shift);

/* Makes a flag for each square of 2^shift flags, raised where any of those is. */
bool hic_flags_reduce(const hic_flags *flags, unsigned shift, hic_flags *reduced, hic_arena *arena);

/* These make the raised areas one flag larger or smaller on every side, or on the chosen ones. */
bool hic_flags_grow(const hic_flags *flags, bool across, bool down, hic_arena *arena);
bool hic_flags_shrink(const hic_flags *flags, hic_arena *arena);

size_t hic_flags_count(const hic_flags *flags);

#endif
