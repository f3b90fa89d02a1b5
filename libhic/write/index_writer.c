#include "write/index_writer.h"

#include <string.h>

#include "format/checksum.h"

typedef struct tier_builder {
    const hic_store *store;
    hic_level_info grid;
    uint64_t offsets[HIC_SEGMENT_COUNT]; /* where the next tile's segments will lie */
    hic_bytes *pages;
    hic_error *error;
} tier_builder;

/* Returns whether any tile under the node is not absent. */
static bool measure(const hic_node *node, unsigned height, uint64_t nbytes[HIC_SEGMENT_COUNT]) {
    bool has_tiles = false;
    for (unsigned slot = 0; node && slot < HIC_PAGE_SLOTS; slot++) {
        if (height) {
            has_tiles |= measure(node->children[slot], height - 1, nbytes);
            continue;
        }
        const hic_record *record = &node->records[slot];
        has_tiles |= record->kind != HIC_TILE_ABSENT;
        for (int i = 0; i < HIC_SEGMENT_COUNT && record->kind == HIC_TILE_CODED; i++)
            nbytes[i] += record->nbytes[i];
    }
    return has_tiles;
}

typedef struct last_constant {
    bool exists;
    uint8_t pixel[HIC_INDEXED_PIXEL_NBYTES];
} last_constant;

static hic_status put_constant(tier_builder *builder, const hic_record *record, last_constant *last,
                               hic_bytes *out) {
    last_constant now = {.exists = true};
    HIC_TRY(hic_spool_read(&builder->store->spool, record->offset, now.pixel, record->nbytes[0],
                           builder->error));
    const bool repeats = last->exists && memcmp(last->pixel, now.pixel, sizeof now.pixel) == 0;
    hic_put_u8(out, repeats ? HIC_ENTRY_SAME_CONSTANT : HIC_ENTRY_CONSTANT);
    if (!repeats)
        hic_put_bytes(out, now.pixel, record->nbytes[0]);
    *last = now;
    return HIC_OK;
}

static hic_status put_leaf(tier_builder *builder, const hic_node *node, hic_page_id page,
                           hic_bytes *out) {
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        hic_put_varint(out, builder->offsets[i]);
    last_constant last = {0};
    const unsigned end = hic_slot_end(&builder->grid, page);
    for (unsigned slot = 0; slot < end; slot++) {
        const hic_record *record = &node->records[slot];
        if (record->kind == HIC_TILE_CONSTANT) {
            HIC_TRY(put_constant(builder, record, &last, out));
        } else if (record->kind == HIC_TILE_CODED) {
            hic_put_u8(out, HIC_ENTRY_CODED + record->method_id);
            for (int i = 0; i < HIC_SEGMENT_COUNT; i++) {
                hic_put_varint(out, record->nbytes[i]);
                builder->offsets[i] += record->nbytes[i];
            }
        } else if (hic_slot_exists(&builder->grid, page, slot)) {
            hic_put_u8(out, HIC_ENTRY_ABSENT);
        }
    }
    return HIC_OK;
}

/* Writes nothing for a page whose tiles are all absent. */
static hic_status put_page(tier_builder *builder, const hic_node *node, hic_page_id page,
                           hic_bytes *out) {
    if (!node || !measure(node, page.height, (uint64_t[HIC_SEGMENT_COUNT]){0}))
        return HIC_OK;
    if (page.height == 0)
        return put_leaf(builder, node, page, out);

    hic_status status = HIC_OK;
    for (unsigned slot = 0; slot < HIC_PAGE_SLOTS && status == HIC_OK; slot++) {
        if (!hic_slot_exists(&builder->grid, page, slot))
            continue;
        hic_bytes child = {0};
        status = put_page(builder, node->children[slot], hic_child_page(page, slot), &child);
        if (child.nbytes)
            hic_put_checksum(&child);
        hic_put_varint(out, child.nbytes);
        if (child.nbytes)
            hic_put_varint(out, builder->pages->nbytes);
        hic_put_bytes(builder->pages, child.data, child.nbytes);
        out->failed |= child.failed;
        hic_bytes_free(&child);
    }
    return status;
}

hic_status hic_build_index(const hic_store *store, hic_built_index *index, hic_error *error) {
    for (uint32_t tier = store->pyramid.tier_count; tier-- > 0;) {
        const hic_page_id page = hic_root_page(&store->pyramid, tier);
        tier_builder builder = {
            store, hic_tier_of(&store->pyramid, tier), {0}, &index->pages, error};
        uint64_t nbytes[HIC_SEGMENT_COUNT] = {0};
        measure(store->roots[tier], page.height, nbytes);
        for (int i = 0; i < HIC_SEGMENT_COUNT; i++) {
            builder.offsets[i] = index->data_nbytes;
            index->data_nbytes += nbytes[i];
        }
        hic_bytes root = {0};
        const hic_status status = put_page(&builder, store->roots[tier], page, &root);
        hic_put_block(&index->roots, root.data, root.nbytes);
        index->roots.failed |= root.failed;
        hic_bytes_free(&root);
        HIC_TRY(status);
    }
    return index->roots.failed || index->pages.failed ? hic_no_memory(error) : HIC_OK;
}
