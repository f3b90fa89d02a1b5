#include "write/blends/palette_pass.h"

#include <stdlib.h>
#include <string.h>

#include "format/metadata_chunk.h"
#include "image/blends.h"
#include "write/blends/select_blends.h"

enum { INDEX_COUNT = UINT16_MAX + 1 };

typedef struct palette_pass {
    hic_writer *writer;
    uint32_t band;
    const hic_tile_id *ids;
    bool is_used[INDEX_COUNT];
    hic_colour palette[HIC_MAX_BLENDED_PALETTE];
} palette_pass;

static hic_status find_used(palette_pass *pass, const hic_planes *samples, hic_work *work) {
    const bool is_wide = hic_sample_nbytes(samples->type) > 1;
    const size_t count = is_wide ? INDEX_COUNT : UINT8_MAX + 1;
    bool *is_used = hic_arena_take_zeroed(&work->arena, count, sizeof *is_used);
    if (!is_used)
        return hic_no_memory(&work->error);
    for (uint32_t y = 0; y < samples->height; y++) {
        const void *row = hic_row(samples, pass->band, y);
        for (uint32_t x = 0; x < samples->width; x++)
            is_used[is_wide ? ((const uint16_t *)row)[x] : ((const uint8_t *)row)[x]] = true;
    }
    hic_mutex_lock(&pass->writer->store->lock);
    for (size_t index = 0; index < count; index++)
        pass->is_used[index] |= is_used[index];
    hic_mutex_unlock(&pass->writer->store->lock);
    return HIC_OK;
}

static hic_status scan_tile(void *context, size_t index, hic_work *work) {
    palette_pass *pass = context;
    hic_store *store = pass->writer->store;
    hic_tile tile;
    HIC_TRY(hic_store_load(store, 0, 0, hic_tile_window(&store->pyramid, pass->ids[index], 0),
                           &tile, work));
    return find_used(pass, &tile.samples, work);
}

/* The result is to be freed, after a failure too. */
static hic_status scan_tiles(hic_writer *writer, uint32_t band, palette_pass **result,
                             hic_error *error) {
    palette_pass *pass = *result = calloc(1, sizeof *pass);
    if (!pass)
        return hic_no_memory(error);
    hic_bytes list = {0};
    hic_status status = hic_store_list(writer->store, 0, &list, error);
    pass->writer = writer;
    pass->band = band;
    pass->ids = hic_tile_ids(&list);
    if (status == HIC_OK)
        status = hic_run_tasks(writer, scan_tile, pass, hic_tile_id_count(&list), 0.3, error);
    hic_bytes_free(&list);
    return status;
}

/*
 * Spare entries lie past the palette's end, or repeat the one before, as a TIFF's padding does. An
 * index past the end that is nodata gets a transparent entry, so that those after it can be had.
 * Gives the number of slots, and in *count those that take a blend.
 */
static size_t find_slots(palette_pass *pass, hic_blend *slots, size_t *count) {
    const hic_image *image = pass->writer->image;
    const size_t length =
        hic_image_palette(image, pass->band, pass->palette, HIC_COUNT(pass->palette));
    const size_t end = image->type == HIC_UINT8 ? UINT8_MAX + 1 : HIC_MAX_BLENDED_PALETTE;
    uint16_t nodata = 0;
    const bool has_nodata = hic_image_nodata_sample(image, pass->band, (uint8_t *)&nodata);
    size_t slot_count = 0;
    *count = 0;
    for (uint32_t index = 1; index < end && *count < HIC_MAX_BLENDS; index++) {
        const bool is_nodata = has_nodata && index == nodata;
        if (index < length && (is_nodata || memcmp(&pass->palette[index], &pass->palette[index - 1],
                                                   sizeof *pass->palette) != 0))
            continue;
        slots[slot_count++] = (hic_blend){index, {.alpha = is_nodata ? 0 : UINT16_MAX}};
        *count += !is_nodata;
    }
    return slot_count;
}

/* Leaves out the slots that pixels use. The others keep the blends that they have in every sheet.
 */
static size_t drop_used_slots(const palette_pass *pass, hic_blend *slots, size_t count) {
    const size_t length = hic_image_palette(pass->writer->image, pass->band, NULL, 0);
    size_t kept_count = 0;
    for (const hic_blend *slot = slots; slot < slots + count; slot++) {
        if (!pass->is_used[slot->index] || !slot->colour.alpha)
            slots[kept_count++] = *slot;
        else if (slot->index >= length)
            break;
    }
    return kept_count;
}

static hic_status add_blends(palette_pass *pass, hic_error *error) {
    hic_image *image = pass->writer->image;
    hic_blend slots[HIC_MAX_BLENDS + 1];
    hic_colour colours[HIC_MAX_BLENDS];
    size_t count = 0;
    const size_t slot_count = find_slots(pass, slots, &count);
    hic_palette_lookup *own = hic_palette_lookup_new(image, pass->band);
    const hic_status status =
        own ? hic_select_blends(&own->candidates, colours, &count, error) : hic_no_memory(error);
    free(own);
    HIC_TRY(status);
    size_t filled_count = 0;
    for (size_t taken = 0; taken < count && filled_count < slot_count; filled_count++)
        if (slots[filled_count].colour.alpha)
            slots[filled_count].colour = colours[taken++];
    const size_t kept_count = drop_used_slots(pass, slots, filled_count);
    return kept_count ? hic_add_blends(image, pass->band, slots, kept_count, error) : HIC_OK;
}

/* Also where a sheet is blank, or too small for overviews: its neighbours may need them. */
static bool needs_blends(const hic_writer *writer, uint32_t band) {
    return writer->plan.adds_blends && writer->plan.pyramid.resampling == HIC_AVERAGE &&
           hic_can_blend(writer->image, band);
}

static hic_status settle_band(hic_writer *writer, uint32_t band, hic_error *error) {
    palette_pass *pass = NULL;
    hic_status status = scan_tiles(writer, band, &pass, error);
    if (status == HIC_OK)
        status = hic_remove_blends(writer->image, band, pass->is_used, error);
    if (status == HIC_OK && needs_blends(writer, band))
        status = add_blends(pass, error);
    free(pass);
    return status;
}

hic_status hic_settle_blends(hic_writer *writer, hic_error *error) {
    hic_store *store = writer->store;
    hic_image *image = writer->image;
    bool has_changed = false;
    for (uint32_t band = 0; band < image->band_count; band++) {
        if (!needs_blends(writer, band) && !hic_has_blends(image, band))
            continue;
        has_changed = true;
        /* A host may have expanded the palette, and left the item. */
        HIC_TRY(hic_can_blend(image, band)
                    ? settle_band(writer, band, error)
                    : hic_image_set_text(image, band, HIC_DOMAIN, HIC_KEY_BLENDS, NULL, error));
    }
    if (!has_changed)
        return HIC_OK;
    writer->metadata.nbytes = 0;
    HIC_TRY(hic_put_metadata(&writer->metadata, image, error));
    const uint32_t extra_mask_count = store->layout.mask_count - image->mask_count;
    hic_pixel_layout_free(&store->layout);
    return hic_pixel_layout_init(&store->layout, image, &store->pyramid, extra_mask_count, error);
}

hic_status hic_blends_still_hold(hic_writer *writer, bool *holds, hic_error *error) {
    const hic_image *image = writer->image;
    for (uint32_t band = 0; *holds && band < image->band_count; band++) {
        if (!hic_has_blends(image, band))
            continue;
        palette_pass *pass = NULL;
        const hic_status status = scan_tiles(writer, band, &pass, error);
        *holds = status == HIC_OK && !hic_uses_blends(image, band, pass->is_used);
        free(pass);
        HIC_TRY(status);
    }
    return HIC_OK;
}
