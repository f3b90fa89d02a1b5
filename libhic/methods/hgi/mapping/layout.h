/*
 * How a mapping and its side data lie in a payload. Side data is what the grid does
 * not code: exceptions, and the low bits of wide numbers. They are noise or they
 * repeat, so Zstandard takes them, a byte of each at a time.
 */
#ifndef HIC_METHODS_HGI_MAPPING_LAYOUT_H
#define HIC_METHODS_HGI_MAPPING_LAYOUT_H

#include "methods/hgi/mapping/mapping.h"

/* A slice is up to eight bits of every number; eight numbers fill whole bytes. */
static inline size_t slice_nbytes(size_t count, unsigned width) { return (count * width + 7) / 8; }

/* The valid samples that a segment adds, and room for a number of each. */
typedef struct sample_list {
    uint32_t *positions;
    uint64_t *numbers;
    size_t count;
} sample_list;

static inline bool list_samples(sample_list *list, const hgi_grid *grid, unsigned segment,
                                const uint8_t *kinds, hic_arena *arena) {
    const uint32_t width = hic_level_side(grid->width, grid->last_level);
    const uint32_t height = hic_level_side(grid->height, grid->last_level);
    const unsigned shift = HIC_SEGMENT_COUNT - 1 - segment - grid->last_level;
    const size_t most = (size_t)hic_level_side(width, shift) * hic_level_side(height, shift);
    *list = (sample_list){hic_arena_take(arena, most, sizeof *list->positions),
                          hic_arena_take(arena, most, sizeof *list->numbers), 0};
    if (!list->positions || !list->numbers)
        return false;
    const uint32_t step = 1U << shift;
    for (uint32_t y = 0; y < height; y += step) {
        const uint32_t known = segment > 0 && !(y & step) ? step : 0;
        for (uint32_t x = known; x < width; x += step + known)
            if (kinds[y * width + x] != HGI_INVALID)
                list->positions[list->count++] = y * width + x;
    }
    return true;
}

static inline unsigned bits_of_kind(const hgi_mapping *mapping, unsigned kind) {
    if (kind == HGI_CODED)
        return mapping->low_bit_count;
    return 8 * (unsigned)hic_sample_nbytes(mapping->lattice.type);
}

/* The first byte: the form, and flags for the fields that follow. */
enum { FORM_MASK = 3, HAS_UNIT = 4, HAS_TABLE = 8, HAS_LOW_BITS = 16, HAS_EXCEPTIONS = 32 };

#endif
