#include "read/index_reader.h"

#include <stdlib.h>
#include <string.h>

#include "format/checksum.h"
#include "format/limits.h"

/* No entry is longer than a constant's, and a leaf starts with three offsets. */
enum { LARGEST_PAGE_NBYTES = HIC_PAGE_SLOTS * (1 + HIC_INDEXED_PIXEL_NBYTES) + 64 };

/* In a page above the leaves, the first offset and length are the child's. */
typedef struct page_slot {
    uint64_t offsets[HIC_SEGMENT_COUNT];
    uint32_t nbytes[HIC_SEGMENT_COUNT];
    hic_tile_kind kind;
    uint8_t method_id;
    const uint8_t *pixel;
} page_slot;

typedef struct hic_page {
    hic_page_id id;
    hic_bytes storage; /* empty for a root, whose bytes are the header's */
    page_slot slots[];
} index_page;

static void free_page(index_page *page) {
    if (page)
        hic_bytes_free(&page->storage);
    free(page);
}

static bool get_child(const hic_index *index, hic_cursor *bytes, page_slot *slot) {
    slot->nbytes[0] = hic_get_varint_up_to(bytes, LARGEST_PAGE_NBYTES);
    slot->offsets[0] = slot->nbytes[0] ? hic_get_varint(bytes) : 0;
    const uint64_t end = index->header->index_nbytes;
    return slot->offsets[0] <= end && slot->nbytes[0] <= end - slot->offsets[0];
}

/* `next` carries the running offsets and the last constant from entry to entry. */
static bool get_tile(const hic_index *index, hic_cursor *bytes, page_slot *next, page_slot *slot) {
    const uint8_t code = hic_get_u8(bytes);
    if (code == HIC_ENTRY_ABSENT)
        return true;
    if (code < HIC_ENTRY_CODED) {
        if (code == HIC_ENTRY_CONSTANT)
            next->pixel = hic_get_bytes(bytes, index->pixel_nbytes);
        *slot = (page_slot){.kind = HIC_TILE_CONSTANT, .pixel = next->pixel};
        return next->pixel && index->pixel_nbytes <= HIC_INDEXED_PIXEL_NBYTES;
    }
    *slot = (page_slot){.kind = HIC_TILE_CODED, .method_id = code - HIC_ENTRY_CODED};
    const uint64_t end = index->header->data_nbytes;
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++) {
        slot->offsets[i] = next->offsets[i];
        slot->nbytes[i] = hic_get_varint_up_to(bytes, UINT32_MAX);
        if (slot->offsets[i] > end || slot->nbytes[i] > end - slot->offsets[i])
            return false;
        next->offsets[i] += slot->nbytes[i];
    }
    return slot->nbytes[0] > 0 && (slot->method_id == HIC_CONSTANT_PART ||
                                   (slot->method_id < HIC_METHOD_ID_END &&
                                    index->header->used_methods >> slot->method_id & 1));
}

static hic_status parse_page(const hic_index *index, hic_page_id id, hic_cursor bytes,
                             index_page **parsed, hic_error *error) {
    const hic_level_info grid = hic_tier_of(index->pyramid, id.corner.tier);
    const unsigned end = hic_slot_end(&grid, id);
    index_page *page = calloc(1, sizeof *page + end * sizeof *page->slots);
    if (!page)
        return hic_no_memory(error);
    page->id = id;
    page_slot next = {0};
    for (int i = 0; i < HIC_SEGMENT_COUNT && id.height == 0; i++)
        next.offsets[i] = hic_get_varint(&bytes);
    bool is_sound = true;
    for (unsigned slot = 0; slot < end && is_sound; slot++)
        if (hic_slot_exists(&grid, id, slot))
            is_sound = id.height ? get_child(index, &bytes, &page->slots[slot])
                                 : get_tile(index, &bytes, &next, &page->slots[slot]);
    if (!is_sound || bytes.failed || bytes.left) {
        free(page);
        return hic_damaged(error, "bad index page");
    }
    *parsed = page;
    return HIC_OK;
}

hic_status hic_index_open(hic_index *index, hic_error *error) {
    hic_cursor roots = index->header->roots;
    for (uint32_t tier = index->pyramid->tier_count; tier-- > 0;) {
        const hic_cursor root = hic_get_block(&roots);
        if (root.left)
            HIC_TRY(parse_page(index, hic_root_page(index->pyramid, tier), root,
                               &index->roots[tier], error));
    }
    return roots.failed || roots.left ? hic_damaged(error, "its index does not fit its size")
                                      : HIC_OK;
}

void hic_index_close(hic_index *index) {
    for (int tier = 0; tier < HIC_MAX_TIERS; tier++)
        free_page(index->roots[tier]);
    for (int i = 0; i < HIC_CACHED_PAGES; i++)
        free_page(index->cached[i]);
    hic_mutex_destroy(&index->lock);
}

static hic_status fetch_page(hic_index *index, hic_page_id id, const page_slot *link,
                             hic_bytes *storage, index_page **page, hic_error *error) {
    hic_range range = {index->pages_offset + link->offsets[0], link->nbytes[0], NULL};
    HIC_TRY(hic_input_fetch(index->input, &(hic_range *){&range}, 1, storage, error));
    if (!range.data)
        return hic_fail(error, HIC_ERROR_TRUNCATED, "its index page is missing");
    hic_cursor bytes = hic_cursor_on(range.data, range.nbytes);
    if (hic_strip_checksum(&bytes, NULL) != HIC_OK)
        return hic_damaged(error, "checksum mismatch in its index page");
    return parse_page(index, id, bytes, page, error);
}

/* Neighbouring leaves get different places. The parent may be dropped to make room. */
static hic_status load_page(hic_index *index, hic_page_id id, const page_slot *link,
                            const index_page **page, hic_error *error) {
    const unsigned shift = (id.height + 1) * HIC_PAGE_BITS;
    const unsigned hash = (id.corner.column >> shift) + 19 * (id.corner.row >> shift) +
                          41 * id.corner.tier + 29 * id.height;
    index_page **cached = &index->cached[hash % HIC_CACHED_PAGES];
    if (!*cached || memcmp(&(*cached)->id, &id, sizeof id) != 0) {
        hic_bytes storage = {0};
        index_page *fetched = NULL;
        const hic_status status = fetch_page(index, id, link, &storage, &fetched, error);
        if (status != HIC_OK) {
            hic_bytes_free(&storage);
            return status;
        }
        fetched->storage = storage;
        free_page(*cached);
        *cached = fetched;
    }
    *page = *cached;
    return HIC_OK;
}

/* So that a forged index cannot make a reader take more memory than its tiles warrant. */
static hic_status check_length(const hic_index *index, const page_slot *slot, hic_error *error) {
    const hic_pyramid *pyramid = index->pyramid;
    const uint64_t area = (uint64_t)HIC_MIN(pyramid->tile_size, pyramid->width) *
                          HIC_MIN(pyramid->tile_size, pyramid->height);
    const uint64_t limit =
        HIC_MAX_EXPANSION * index->pixel_nbytes * HIC_MAX(area, HIC_MIN_TILE_AREA) +
        HIC_TILE_OVERHEAD_NBYTES;
    if ((uint64_t)slot->nbytes[0] + slot->nbytes[1] + slot->nbytes[2] > limit)
        return hic_damaged(error, "it claims more bytes than a tile of its size can have");
    return HIC_OK;
}

/* Gives NULL where all tiles of the leaf are absent. */
static hic_status find_leaf(hic_index *index, hic_tile_id id, const index_page **leaf,
                            hic_error *error) {
    const index_page *page = index->roots[id.tier];
    *leaf = NULL;
    while (page && page->id.height) {
        const unsigned slot = hic_slot_of(id, page->id.height);
        if (!page->slots[slot].nbytes[0])
            return HIC_OK;
        HIC_TRY(load_page(index, hic_child_page(page->id, slot), &page->slots[slot], &page, error));
    }
    *leaf = page;
    return HIC_OK;
}

static hic_status find_locked(hic_index *index, hic_tile_id id, hic_entry *entry,
                              hic_error *error) {
    const index_page *page = NULL;
    HIC_TRY(find_leaf(index, id, &page, error));
    if (!page)
        return HIC_OK;
    const page_slot *slot = &page->slots[hic_slot_of(id, 0)];
    HIC_TRY(check_length(index, slot, error));
    entry->kind = slot->kind;
    entry->method_id = slot->method_id;
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        entry->segments[i] =
            (hic_range){index->data_offset + slot->offsets[i], slot->nbytes[i], NULL};
    if (slot->pixel)
        memcpy(entry->pixel, slot->pixel, index->pixel_nbytes);
    return HIC_OK;
}

hic_status hic_index_find(hic_index *index, hic_tile_id id, hic_entry *entry, hic_error *error) {
    *entry = (hic_entry){.kind = HIC_TILE_ABSENT};
    hic_mutex_lock(&index->lock);
    const hic_status status = find_locked(index, id, entry, error);
    hic_mutex_unlock(&index->lock);
    return status;
}

/* In a leaf, each segment starts where the one before has ended. */
static hic_range span_of(const hic_index *index, const page_slot *first, const page_slot *end,
                         unsigned segment) {
    while (first < end && first->kind != HIC_TILE_CODED)
        first++;
    while (first < end && end[-1].kind != HIC_TILE_CODED)
        end--;
    if (first == end)
        return (hic_range){0};
    const uint64_t nbytes =
        end[-1].offsets[segment] + end[-1].nbytes[segment] - first->offsets[segment];
    return (hic_range){index->data_offset + first->offsets[segment],
                       (size_t)HIC_MIN(nbytes, (uint64_t)SIZE_MAX), NULL};
}

bool hic_index_find_blocks(hic_index *index, hic_tile_id id, unsigned segment,
                           hic_range blocks[HIC_BLOCK_ORDERS]) {
    const hic_level_info grid = hic_tier_of(index->pyramid, id.tier);
    const index_page *leaf = NULL;
    hic_mutex_lock(&index->lock);
    const bool is_found = find_leaf(index, id, &leaf, NULL) == HIC_OK && leaf;
    for (unsigned order = 0; is_found && order < HIC_BLOCK_ORDERS; order++) {
        const unsigned first = hic_slot_of(id, 0) >> order << order;
        const unsigned end = HIC_MIN(first + (1u << order), hic_slot_end(&grid, leaf->id));
        blocks[order] = span_of(index, &leaf->slots[first], &leaf->slots[end], segment);
    }
    hic_mutex_unlock(&index->lock);
    return is_found;
}

static hic_status list_page(hic_index *index, const index_page *page, hic_bytes *ids,
                            hic_error *error) {
    const hic_level_info grid = hic_tier_of(index->pyramid, page->id.corner.tier);
    const unsigned end = hic_slot_end(&grid, page->id);
    hic_status status = HIC_OK;
    for (unsigned slot = 0; slot < end && status == HIC_OK; slot++) {
        const page_slot *link = &page->slots[slot];
        if (page->id.height && link->nbytes[0]) {
            hic_bytes storage = {0};
            index_page *child = NULL;
            status =
                fetch_page(index, hic_child_page(page->id, slot), link, &storage, &child, error);
            if (status == HIC_OK)
                status = list_page(index, child, ids, error);
            free_page(child);
            hic_bytes_free(&storage);
        } else if (link->kind != HIC_TILE_ABSENT) {
            const hic_tile_id id = hic_slot_corner(page->id, slot);
            hic_put_bytes(ids, &id, sizeof id);
        }
    }
    return status;
}

hic_status hic_index_list(hic_index *index, uint32_t tier, hic_bytes *ids, hic_error *error) {
    if (index->roots[tier])
        HIC_TRY(list_page(index, index->roots[tier], ids, error));
    return ids->failed ? hic_no_memory(error) : HIC_OK;
}

hic_stored_tile hic_entry_view(const hic_index *index, const hic_entry *entry) {
    hic_stored_tile stored = {.kind = entry->kind, .method_id = entry->method_id};
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        if (entry->segments[i].data)
            stored.segments[i] = hic_cursor_on(entry->segments[i].data, entry->segments[i].nbytes);
    if (entry->kind == HIC_TILE_CONSTANT)
        stored.segments[0] = hic_cursor_on(entry->pixel, index->pixel_nbytes);
    return stored;
}
