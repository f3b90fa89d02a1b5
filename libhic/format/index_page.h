/*
 * The shape of the index. Each tier has a tree of pages. A page has 32 x 32
 * slots in Z order: tiles in a leaf, and pages of the next lower height above.
 */
#ifndef HIC_FORMAT_INDEX_PAGE_H
#define HIC_FORMAT_INDEX_PAGE_H

#include "format/pyramid.h"

enum { HIC_PAGE_BITS = 5, HIC_PAGE_SLOTS = 1 << 2 * HIC_PAGE_BITS };

/* The first byte of a leaf's entry. For a coded tile, its method's id is added. */
enum { HIC_ENTRY_ABSENT, HIC_ENTRY_CONSTANT, HIC_ENTRY_SAME_CONSTANT, HIC_ENTRY_CODED };

typedef struct hic_page_id {
    hic_tile_id corner; /* its top left tile */
    unsigned height;    /* 0 for a leaf */
} hic_page_id;

static inline hic_page_id hic_root_page(const hic_pyramid *pyramid, uint32_t tier) {
    const hic_level_info grid = hic_tier_of(pyramid, tier);
    const uint32_t last = HIC_MAX(grid.tile_columns, grid.tile_rows) - 1;
    return (hic_page_id){{tier, 0, 0}, hic_bit_length(last >> 1) / HIC_PAGE_BITS};
}

/* The slot that leads to a tile, in the page of the given height. */
static inline unsigned hic_slot_of(hic_tile_id id, unsigned height) {
    unsigned slot = 0;
    for (unsigned bit = 0; bit < HIC_PAGE_BITS; bit++) {
        const unsigned shift = height * HIC_PAGE_BITS + bit;
        slot |= ((id.column >> shift & 1) | (id.row >> shift & 1) << 1) << 2 * bit;
    }
    return slot;
}

/* The top left tile under a slot. */
static inline hic_tile_id hic_slot_corner(hic_page_id page, unsigned slot) {
    hic_tile_id id = page.corner;
    for (unsigned bit = 0; bit < HIC_PAGE_BITS; bit++) {
        const unsigned shift = page.height * HIC_PAGE_BITS + bit;
        id.column |= (slot >> 2 * bit & 1) << shift;
        id.row |= (slot >> (2 * bit + 1) & 1) << shift;
    }
    return id;
}

static inline hic_page_id hic_child_page(hic_page_id page, unsigned slot) {
    return (hic_page_id){hic_slot_corner(page, slot), page.height - 1};
}

/* A page stores nothing for the slots that lie outside the tier. */
static inline bool hic_slot_exists(const hic_level_info *grid, hic_page_id page, unsigned slot) {
    const hic_tile_id id = hic_slot_corner(page, slot);
    return id.column < grid->tile_columns && id.row < grid->tile_rows;
}

/* One past the last slot that exists. */
static inline unsigned hic_slot_end(const hic_level_info *grid, hic_page_id page) {
    const uint32_t reach = (1u << (page.height + 1) * HIC_PAGE_BITS) - 1;
    const hic_tile_id last = {0, HIC_MIN(page.corner.column + reach, grid->tile_columns - 1),
                              HIC_MIN(page.corner.row + reach, grid->tile_rows - 1)};
    return hic_slot_of(last, page.height) + 1;
}

#endif
