/* Taking the coded tiles of another file into the one being written. */
#include <string.h>

#include "format/checksum.h"
#include "read/fetch_tiles.h"
#include "write/transcode.h"

static hic_status refuse(const hic_reader *part, const char *difference, hic_error *error) {
    return hic_fail(error, HIC_ERROR_ARGUMENT, "%s cannot be joined: it differs in its %s",
                    part->input.settings.path, difference);
}

static bool same_palette(const hic_image *a, const hic_image *b, uint32_t band) {
    const hic_item *ours = hic_image_find_item(a, band, HIC_DOMAIN, "palette");
    const hic_item *theirs = hic_image_find_item(b, band, HIC_DOMAIN, "palette");
    if (!ours || !theirs)
        return !ours && !theirs;
    return ours->value_nbytes == theirs->value_nbytes &&
           memcmp(ours->value, theirs->value, ours->value_nbytes) == 0;
}

static hic_status copy_without_blends(const hic_image *image, hic_image **copy, hic_error *error) {
    HIC_TRY(hic_image_copy(image, 1, 1, copy, error));
    return hic_image_remove_blends(*copy, error);
}

/* Each part has blends of its own, which its full size does not use. */
static hic_status check_palettes(const hic_writer *writer, const hic_reader *part,
                                 hic_error *error) {
    hic_image *ours = NULL, *theirs = NULL;
    hic_status status = copy_without_blends(writer->image, &ours, error);
    if (status == HIC_OK)
        status = copy_without_blends(part->image, &theirs, error);
    for (uint32_t band = 0; status == HIC_OK && band < ours->band_count; band++)
        if (!same_palette(ours, theirs, band))
            status = refuse(part, "palette", error);
    hic_image_free(ours);
    hic_image_free(theirs);
    return status;
}

static hic_status check_alike(const hic_writer *writer, const hic_reader *part, hic_error *error) {
    const hic_pixel_layout *ours = &writer->store->layout;
    const hic_pixel_layout *theirs = &part->layout;
    if (ours->type != theirs->type || ours->band_count != theirs->band_count)
        return refuse(part, "sample type or band count", error);
    if (ours->mask_count != theirs->mask_count)
        return refuse(part, "masks", error);
    if (writer->plan.pyramid.tile_size != part->pyramid.tile_size)
        return refuse(part, "tile size", error);
    if (memcmp(ours->blank_pixel, theirs->blank_pixel, ours->pixel_nbytes) != 0)
        return refuse(part, "nodata value", error);
    for (uint32_t band = 0; band < ours->band_count; band++) {
        if (!ours->nodata[band] != !theirs->nodata[band])
            return refuse(part, "nodata value", error);
        if (ours->is_alpha[band] != theirs->is_alpha[band])
            return refuse(part, "alpha band", error);
    }
    return check_palettes(writer, part, error);
}

/* A part that promises nothing has still kept its own largest error. */
static void widen_promise(hic_writer *writer, const hic_header *part) {
    const bool all_promised = writer->error_bound >= 0 || writer->store->largest_error == 0;
    if (!all_promised || (part->error_bound < 0 && part->largest_error != 0)) {
        writer->error_bound = writer->background_bound = -1;
        return;
    }
    writer->error_bound = HIC_MAX(writer->error_bound, part->error_bound);
    writer->background_bound = HIC_MAX(writer->background_bound, part->background_bound);
}

static void add_statistics(hic_writer *writer, const hic_reader *part) {
    hic_store *store = writer->store;
    hic_cursor totals = part->header.totals;
    hic_mutex_lock(&store->lock);
    for (uint32_t band = 0; band < store->layout.band_count; band++) {
        const hic_totals band_totals = hic_get_totals(&totals);
        hic_add_totals(&store->totals[band], &band_totals);
        /* A part without statistics leaves the whole without. */
        store->totals[band].sum.has_overflowed |= totals.failed;
    }
    hic_mutex_unlock(&store->lock);
    hic_store_add_summary(
        store,
        &(hic_tile_summary){.counted_pixels = (uint64_t)part->header.width * part->header.height});
}

static hic_status copy_tile(hic_writer *writer, const hic_reader *part, hic_fetched_tile *tile,
                            hic_tile_id id, hic_error *error) {
    const hic_stored_tile stored = hic_entry_view(&part->index, &tile->entry);
    for (int i = 0; i < HIC_SEGMENT_COUNT && stored.kind == HIC_TILE_CODED; i++) {
        hic_cursor segment = stored.segments[i];
        if (segment.left && tile->failure.status == HIC_OK)
            hic_strip_checksum(&segment, &tile->failure);
    }
    hic_tile_summary summary = {0};
    if (tile->failure.status == HIC_OK)
        hic_methods_of_tile(&part->layout, stored, &summary.used_methods, &tile->failure);
    if (tile->failure.status != HIC_OK) {
        hic_locate_error(part, tile->id, &tile->failure);
        return hic_pass_error(error, &tile->failure);
    }
    hic_store_add_summary(writer->store, &summary);
    HIC_TRY(hic_store_claim(writer->store, id, error));
    return hic_store_put(writer->store, id, stored, NULL, error);
}

static hic_status copy_fetched(hic_writer *writer, hic_tile_iterator *iterator, hic_window tiles,
                               hic_fetch *fetch, hic_error *error) {
    while (iterator->done_count < iterator->count) {
        HIC_TRY(hic_fetch_next(iterator, fetch, error));
        for (size_t i = 0; i < fetch->count; i++) {
            hic_fetched_tile *tile = &fetch->tiles[i];
            const hic_tile_id id = {0, tiles.x + tile->id.column, tiles.y + tile->id.row};
            HIC_TRY(copy_tile(writer, iterator->reader, tile, id, error));
        }
        HIC_TRY(hic_report_tiles(writer, fetch->count, error));
    }
    return HIC_OK;
}

static hic_status copy_all_tiles(hic_writer *writer, hic_reader *part, hic_window tiles,
                                 hic_error *error) {
    hic_tile_iterator iterator;
    HIC_TRY(hic_iterate_tiles(part, 0, (hic_window){0, 0, part->header.width, part->header.height},
                              &iterator, error));
    hic_fetch fetch = {0};
    const hic_status status = copy_fetched(writer, &iterator, tiles, &fetch, error);
    hic_fetch_free(&fetch);
    if (status == HIC_OK)
        add_statistics(writer, part);
    return status;
}

typedef struct transcoding {
    hic_writer *writer;
    hic_reader *part;
    hic_window tiles;
} transcoding;

static hic_status transcode_tile(void *context, size_t index, hic_work *work) {
    const transcoding *job = context;
    const hic_tile_id from = hic_nth_tile(0, hic_within(job->tiles, job->tiles), index);
    const hic_tile_id to = hic_nth_tile(0, job->tiles, index);
    hic_stored_tile stored;
    HIC_TRY(hic_store_claim(job->writer->store, to, &work->error));
    HIC_TRY(hic_load_stored_tile(job->part, from, &stored, work));
    return hic_transcode_tile(job->writer, job->part, from, stored, to, work);
}

static hic_status transcode_all_tiles(hic_writer *writer, hic_reader *part, hic_window tiles,
                                      hic_error *error) {
    const size_t count = (size_t)tiles.width * tiles.height;
    HIC_TRY(hic_run_tasks(writer, transcode_tile, &(transcoding){writer, part, tiles}, count, 0,
                          error));
    return hic_report_tiles(writer, count, error);
}

/* Imagery is coded in one way for AVERAGE, and in another for all else. */
static bool needs_transcoding(const hic_writer *writer, const hic_reader *part) {
    const hic_pixel_layout *ours = &writer->store->layout;
    const bool has_means =
        ours->tile_resampling == HIC_AVERAGE || part->layout.tile_resampling == HIC_AVERAGE;
    return hic_is_too_new(writer, part->header.used_methods) ||
           (hic_stores_bands_apart(part) && !hic_pixel_layouts_agree(ours, &part->layout)) ||
           (has_means && !(ours->lookups && part->layout.lookups) &&
            !hic_pixel_layouts_agree(ours, &part->layout));
}

static hic_status copy_part(hic_writer *writer, hic_reader *part, uint32_t x, uint32_t y,
                            hic_error *error) {
    const hic_plan *plan = &writer->plan;
    const hic_window window = {x, y, part->header.width, part->header.height};
    if (plan->needs_draft || plan->is_lossy)
        return hic_fail(error, HIC_ERROR_OPTION,
                        "joined tiles are not coded again, so a lossy option cannot apply");
    HIC_TRY(check_alike(writer, part, error));
    if (hic_check_whole_tiles(&plan->pyramid, window, error) != HIC_OK)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "%s cannot be joined: %s",
                        part->input.settings.path, error->message);

    const hic_window tiles = hic_tiles_under(window, plan->pyramid.tile_size);
    HIC_TRY((needs_transcoding(writer, part) ? transcode_all_tiles : copy_all_tiles)(writer, part,
                                                                                     tiles, error));
    hic_mutex_lock(&writer->store->lock);
    widen_promise(writer, &part->header);
    hic_mutex_unlock(&writer->store->lock);
    hic_store_add_summary(writer->store,
                          &(hic_tile_summary){.largest_error = part->header.largest_error});
    return HIC_OK;
}

hic_status hic_writer_copy_tiles(hic_writer *writer, hic_reader *part, uint32_t x, uint32_t y,
                                 hic_error *error) {
    HIC_TRY(hic_writer_enter_with_tiles(writer, error));
    return hic_writer_leave(writer, copy_part(writer, part, x, y, &writer->failure), error);
}
