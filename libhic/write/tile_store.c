#include "write/tile_store.h"

#include <stdlib.h>

#include "format/checksum.h"
#include "tile/resample/reduce.h"

hic_status hic_store_new(const hic_image *image, const hic_pyramid *pyramid,
                         uint32_t extra_mask_count, const char *spool_directory, hic_store **store,
                         hic_error *error) {
    hic_store *made = malloc(sizeof *made);
    *store = NULL;
    if (!made)
        return hic_no_memory(error);
    *made = (hic_store){.pyramid = *pyramid,
                        .lock = HIC_MUTEX_INIT,
                        .spool = hic_spool_in(spool_directory),
                        .totals = calloc(image->band_count, sizeof *made->totals)};
    made->spool.expects_much =
        (uint64_t)image->width * image->height >= made->spool.memory_limit_nbytes;
    if (!made->totals ||
        hic_pixel_layout_init(&made->layout, image, pyramid, extra_mask_count, NULL) != HIC_OK) {
        hic_store_free(made);
        return hic_no_memory(error);
    }
    *store = made;
    return HIC_OK;
}

static void free_node(hic_node *node, unsigned height) {
    for (unsigned slot = 0; node && height && slot < HIC_PAGE_SLOTS; slot++)
        free_node(node->children[slot], height - 1);
    free(node);
}

void hic_store_free(hic_store *store) {
    if (!store)
        return;
    for (uint32_t tier = 0; tier < store->pyramid.tier_count; tier++)
        free_node(store->roots[tier], hic_root_page(&store->pyramid, tier).height);
    hic_pixel_layout_free(&store->layout);
    hic_spool_free(&store->spool);
    hic_mutex_destroy(&store->lock);
    free(store->totals);
    free(store);
}

/* Needs the lock. NULL where a page is missing and is not to be made, or cannot be. */
static hic_record *find_record(hic_store *store, hic_tile_id id, bool makes_pages) {
    hic_node **link = &store->roots[id.tier];
    for (unsigned height = hic_root_page(&store->pyramid, id.tier).height;; height--) {
        if (!*link && makes_pages)
            *link = calloc(1, sizeof **link);
        if (!*link)
            return NULL;
        if (height == 0)
            return &(*link)->records[hic_slot_of(id, 0)];
        link = &(*link)->children[hic_slot_of(id, height)];
    }
}

hic_status hic_store_claim(hic_store *store, hic_tile_id id, hic_error *error) {
    hic_mutex_lock(&store->lock);
    hic_record *record = find_record(store, id, true);
    const bool was_claimed = record && record->is_claimed;
    if (record)
        record->is_claimed = true;
    hic_mutex_unlock(&store->lock);
    if (was_claimed)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "tile %u,%u is written twice", id.column,
                        id.row);
    return record ? HIC_OK : hic_no_memory(error);
}

static hic_status spool_planes(hic_spool *spool, const hic_planes *planes, hic_error *error) {
    for (uint32_t plane = 0; plane < planes->count; plane++)
        HIC_TRY(hic_spool_append(spool, planes->data[plane], planes->row_stride * planes->height,
                                 error));
    return HIC_OK;
}

/* Needs the lock. */
static hic_status set_record(hic_store *store, hic_tile_id id, hic_record record,
                             hic_error *error) {
    hic_record *slot = find_record(store, id, true);
    if (!slot)
        return hic_no_memory(error);
    *slot = record;
    return HIC_OK;
}

/* Needs the lock. Completes `record`. */
static hic_status spool_tile(hic_store *store, hic_stored_tile tile, const hic_tile *patch,
                             hic_record *record, hic_error *error) {
    record->offset = hic_spool_end(&store->spool);
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++) {
        if (tile.segments[i].left > UINT32_MAX)
            return hic_fail(error, HIC_ERROR_LIMIT, "a tile is coded in more than 4 GiB");
        record->nbytes[i] = (uint32_t)tile.segments[i].left;
        HIC_TRY(hic_spool_append(&store->spool, tile.segments[i].next, record->nbytes[i], error));
    }
    record->has_patch = patch != NULL;
    if (!patch)
        return HIC_OK;
    HIC_TRY(spool_planes(&store->spool, &patch->samples, error));
    return spool_planes(&store->spool, &patch->masks, error);
}

hic_status hic_store_put(hic_store *store, hic_tile_id id, hic_stored_tile tile,
                         const hic_tile *patch, hic_error *error) {
    hic_record record = {
        .kind = (uint8_t)tile.kind, .method_id = tile.method_id, .is_claimed = true};
    for (int i = 0; i < HIC_SEGMENT_COUNT && tile.kind == HIC_TILE_CODED; i++)
        record.digest += hic_checksum_at_end(tile.segments[i]);
    const uint32_t sample_methods = hic_sample_methods_of_tile(&store->layout, tile);
    hic_mutex_lock(&store->lock);
    store->sample_methods |= sample_methods;
    hic_status status = spool_tile(store, tile, patch, &record, error);
    if (status == HIC_OK)
        status = set_record(store, id, record, error);
    hic_mutex_unlock(&store->lock);
    return status;
}

static hic_status add_checksum_in_base(hic_store *store, hic_tile_id id, hic_range segment,
                                       uint32_t *digest, hic_error *error) {
    uint8_t bytes[HIC_CHECKSUM_NBYTES];
    const size_t nbytes = HIC_MIN(segment.nbytes, sizeof bytes);
    HIC_TRY(hic_read_segment(store->base, id,
                             (hic_range){hic_range_end(segment) - nbytes, nbytes, bytes}, error));
    *digest += hic_checksum_at_end(hic_cursor_on(bytes, nbytes));
    return HIC_OK;
}

hic_status hic_store_keep(hic_store *store, hic_tile_id id, hic_error *error) {
    hic_entry entry;
    HIC_TRY(hic_find_tile(store->base, id, &entry, error));
    hic_record record = {.kind = (uint8_t)entry.kind,
                         .method_id = entry.method_id,
                         .is_in_base = entry.kind == HIC_TILE_CODED};
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++) {
        record.nbytes[i] = (uint32_t)entry.segments[i].nbytes;
        if (record.is_in_base)
            HIC_TRY(add_checksum_in_base(store, id, entry.segments[i], &record.digest, error));
    }
    hic_status status = HIC_OK;
    hic_mutex_lock(&store->lock);
    if (record.is_in_base)
        store->sample_methods |= entry.method_id == HIC_METHOD_BANDS
                                     ? store->base->header.sample_methods
                                     : 1u << entry.method_id;
    else
        status =
            spool_tile(store, hic_entry_view(&store->base->index, &entry), NULL, &record, error);
    if (status == HIC_OK)
        status = set_record(store, id, record, error);
    hic_mutex_unlock(&store->lock);
    return status;
}

void hic_store_add_summary(hic_store *store, const hic_tile_summary *summary) {
    hic_mutex_lock(&store->lock);
    store->used_methods |= summary->used_methods;
    store->largest_error = HIC_MAX(store->largest_error, summary->largest_error);
    store->counted_pixels += summary->counted_pixels;
    for (uint32_t band = 0; summary->statistics && band < store->layout.band_count; band++)
        hic_add_tile_statistics(&store->totals[band], &summary->statistics[band]);
    hic_mutex_unlock(&store->lock);
}

hic_record hic_store_record(hic_store *store, hic_tile_id id) {
    hic_mutex_lock(&store->lock);
    const hic_record *found = find_record(store, id, false);
    const hic_record record = found ? *found : (hic_record){0};
    hic_mutex_unlock(&store->lock);
    return record;
}

static void list_node(const hic_node *node, hic_page_id page, bool lists_claimed, hic_bytes *ids) {
    for (unsigned slot = 0; node && slot < HIC_PAGE_SLOTS; slot++) {
        if (page.height) {
            list_node(node->children[slot], hic_child_page(page, slot), lists_claimed, ids);
        } else if (lists_claimed ? node->records[slot].is_claimed
                                 : node->records[slot].kind != HIC_TILE_ABSENT) {
            const hic_tile_id id = hic_slot_corner(page, slot);
            hic_put_bytes(ids, &id, sizeof id);
        }
    }
}

hic_status hic_store_list(const hic_store *store, uint32_t tier, hic_bytes *ids, hic_error *error) {
    list_node(store->roots[tier], hic_root_page(&store->pyramid, tier), false, ids);
    return ids->failed ? hic_no_memory(error) : HIC_OK;
}

hic_status hic_store_list_all(const hic_store *store, hic_bytes *ids, hic_error *error) {
    for (uint32_t tier = 0; tier < store->pyramid.tier_count; tier++)
        HIC_TRY(hic_store_list(store, tier, ids, error));
    return HIC_OK;
}

hic_status hic_store_list_claimed(const hic_store *store, uint32_t tier, hic_bytes *ids,
                                  hic_error *error) {
    list_node(store->roots[tier], hic_root_page(&store->pyramid, tier), true, ids);
    return ids->failed ? hic_no_memory(error) : HIC_OK;
}

/* Moves `offset` on past what was read. */
static hic_status read_spool(hic_store *store, uint64_t *offset, void *data, size_t nbytes,
                             hic_error *error) {
    hic_mutex_lock(&store->lock);
    const hic_status status = hic_spool_read(&store->spool, *offset, data, nbytes, error);
    hic_mutex_unlock(&store->lock);
    *offset += nbytes;
    return status;
}

hic_status hic_store_read_segment(hic_store *store, hic_tile_id id, unsigned segment, void *data,
                                  hic_error *error) {
    hic_record record = hic_store_record(store, id);
    if (record.is_in_base) {
        hic_entry entry;
        HIC_TRY(hic_find_tile(store->base, id, &entry, error));
        entry.segments[segment].data = data;
        return hic_read_segment(store->base, id, entry.segments[segment], error);
    }
    for (unsigned earlier = 0; earlier < segment; earlier++)
        record.offset += record.nbytes[earlier];
    return read_spool(store, &record.offset, data, record.nbytes[segment], error);
}

hic_status hic_store_get(hic_store *store, hic_tile_id id, unsigned tile_level,
                         hic_stored_tile *stored, hic_work *work) {
    const hic_record record = hic_store_record(store, id);
    *stored = (hic_stored_tile){.kind = record.kind, .method_id = record.method_id};
    for (unsigned i = 0; i < hic_segments_needed(&store->layout, record.method_id, tile_level) &&
                         record.kind != HIC_TILE_ABSENT;
         i++) {
        void *data = hic_arena_take(&work->arena, record.nbytes[i], 1);
        if (!data)
            return hic_no_memory(&work->error);
        HIC_TRY(hic_store_read_segment(store, id, i, data, &work->error));
        stored->segments[i] = hic_cursor_on(data, record.nbytes[i]);
    }
    return HIC_OK;
}

static hic_status decode_into(hic_store *store, hic_tile_id id, unsigned tile_level,
                              const hic_tile *tile, hic_work *work) {
    hic_stored_tile stored;
    HIC_TRY(hic_store_get(store, id, tile_level, &stored, work));
    const hic_window full = hic_tile_window(&store->pyramid, id, 0);
    const hic_tile_target target = {full.width, full.height, tile_level, *tile};
    const hic_status status = hic_decode_tile(&store->layout, stored, &target, work);
    if (status != HIC_OK && hic_store_record(store, id).is_in_base)
        hic_locate_error(store->base, id, &work->error);
    return status;
}

static hic_status load_overlap(hic_store *store, hic_tile_id id, unsigned tile_level,
                               hic_window window, const hic_tile *out, hic_work *work) {
    const hic_window extent = hic_tile_window(&store->pyramid, id, tile_level);
    const hic_window shared = hic_overlap(extent, window);
    hic_tile target;
    if (!hic_tile_view(&target, out, hic_within(shared, window), &work->arena))
        return hic_no_memory(&work->error);
    if (shared.width == extent.width && shared.height == extent.height)
        return decode_into(store, id, tile_level, &target, work);

    hic_tile whole;
    hic_tile source;
    if (!hic_tile_new(&whole, &store->layout, extent.width, extent.height, &work->arena) ||
        !hic_tile_view(&source, &whole, hic_within(shared, extent), &work->arena))
        return hic_no_memory(&work->error);
    HIC_TRY(decode_into(store, id, tile_level, &whole, work));
    hic_tile_decimate(&source, 0, &target);
    return HIC_OK;
}

hic_status hic_store_load(hic_store *store, uint32_t tier, unsigned tile_level, hic_window window,
                          hic_tile *tile, hic_work *work) {
    if (!hic_tile_new(tile, &store->layout, window.width, window.height, &work->arena))
        return hic_no_memory(&work->error);
    const hic_arena_mark mark = hic_arena_here(&work->arena);
    const hic_window tiles = hic_tiles_under(window, store->pyramid.tile_size >> tile_level);
    for (uint32_t row = tiles.y; row < tiles.y + tiles.height; row++)
        for (uint32_t column = tiles.x; column < tiles.x + tiles.width; column++) {
            const hic_tile_id id = {tier, column, row};
            HIC_TRY(load_overlap(store, id, tile_level, window, tile, work));
            hic_arena_rewind(&work->arena, mark);
        }
    return HIC_OK;
}

static hic_status read_planes(hic_store *store, uint64_t *offset, const hic_planes *planes,
                              hic_work *work) {
    for (uint32_t plane = 0; plane < planes->count; plane++)
        HIC_TRY(read_spool(store, offset, planes->data[plane], planes->row_stride * planes->height,
                           &work->error));
    return HIC_OK;
}

hic_status hic_store_load_patch(hic_store *store, hic_tile_id id, const hic_tile *patch,
                                hic_work *work) {
    const hic_record record = hic_store_record(store, id);
    hic_tile loaded;
    if (!record.has_patch) {
        const unsigned level = store->layout.lookups ? 0 : HIC_SEGMENT_COUNT - 1;
        HIC_TRY(hic_store_load(store, id.tier, level, hic_tile_window(&store->pyramid, id, level),
                               &loaded, work));
        return hic_reduce_tile(&store->layout, &loaded, HIC_SEGMENT_COUNT - level, patch, work);
    }
    if (!hic_tile_new(&loaded, &store->layout, patch->samples.width, patch->samples.height,
                      &work->arena))
        return hic_no_memory(&work->error);
    uint64_t offset = record.offset + record.nbytes[0] + record.nbytes[1] + record.nbytes[2];
    HIC_TRY(read_planes(store, &offset, &loaded.samples, work));
    HIC_TRY(read_planes(store, &offset, &loaded.masks, work));
    hic_tile_decimate(&loaded, 0, patch);
    return HIC_OK;
}
