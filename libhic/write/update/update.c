#include "write/update/update.h"

#include <string.h>

#include "image/blends.h"
#include "methods/encoder_registry.h"
#include "methods/selection/method_selection.h"
#include "options/recorded_options.h"
#include "write/blends/palette_pass.h"
#include "write/transcode.h"
#include "write/update/kept_statistics.h"

static void give_default(hic_options *options, hic_option_id id, int choice, double number) {
    if (!options->values[id].is_given)
        options->values[id] = (hic_option_value){true, choice, number, NULL};
}

/* A file of release 1.0 records no options. Where one method codes it all, that was asked for. */
static void infer_method(const hic_reader *file, hic_options *options) {
    const hic_encoder *encoder = hic_encoder_named(file->methods);
    if (encoder && !hic_is_always_lossy(encoder) && !hic_auto_may_select(encoder) &&
        encoder->method->id != HIC_METHOD_JPEG && !options->values[HIC_OPT_METHOD].is_given)
        hic_options_set(options, "METHOD", encoder->method->name, NULL);
}

/* Only a blank file records EFFORT, which would make others larger where MAX gains nothing. */
static void infer_effort(const hic_reader *file, hic_options *options) {
    if (file->header.sample_methods >> HIC_METHOD_MIXING & 1 &&
        hic_options_applies(options, "EFFORT") && !options->values[HIC_OPT_EFFORT].is_given &&
        !options->values[HIC_OPT_COMPATIBILITY].is_given)
        hic_options_set(options, "EFFORT", "MAX", NULL);
}

/* For those that are not given. */
static void take_options_of_file(const hic_reader *file, hic_options *options) {
    give_default(options, HIC_OPT_BLOCKSIZE, HIC_NO_CHOICE, file->header.tile_size);
    give_default(options, HIC_OPT_OVERVIEW_RESAMPLING, file->header.resampling, 0);
    /* NEAREST cannot be stored apart, whatever the file's earlier overviews were. */
    if (options->values[HIC_OPT_OVERVIEW_RESAMPLING].choice == HIC_NEAREST &&
        !options->values[HIC_OPT_OVERVIEW_STORAGE].is_given)
        hic_options_set(options, "OVERVIEW_STORAGE", "AUTO", NULL);
    hic_get_recorded_options(file->header.options, options);
    infer_method(file, options);
    infer_effort(file, options);
}

hic_status hic_plan_update(const hic_reader *file, const hic_image *image, const hic_options *given,
                           hic_options *merged, hic_plan *plan, hic_error *error) {
    const hic_header *header = &file->header;
    const char *name = file->input.settings.path;
    if (image->width != header->width || image->height != header->height ||
        image->band_count != header->band_count || image->type != header->type)
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "the size, the bands and the sample type of %s cannot be changed", name);
    *merged = given ? *given : (hic_options){0};
    const bool keeps_pyramid = !merged->values[HIC_OPT_OVERVIEW_RESAMPLING].is_given &&
                               !merged->values[HIC_OPT_OVERVIEW_STORAGE].is_given &&
                               !merged->values[HIC_OPT_COMPATIBILITY].is_given;
    take_options_of_file(file, merged);
    HIC_TRY(hic_make_plan(merged, image, plan, error));
    if (plan->is_lossy || plan->needs_draft)
        return hic_fail(error, HIC_ERROR_OPTION,
                        "a lossy option cannot apply to a change of %s: write a new file", name);
    if (plan->pyramid.tile_size != header->tile_size)
        return hic_fail(error, HIC_ERROR_OPTION,
                        "the BLOCKSIZE of %s cannot be changed: write a new file", name);
    /* Levels that are stored apart stay so. */
    if (keeps_pyramid)
        plan->pyramid = file->pyramid;
    return HIC_OK;
}

hic_status hic_begin_update(hic_writer *writer, hic_reader *file, hic_error *error) {
    writer->store->base = file;
    writer->store->largest_error = file->header.largest_error;
    writer->error_bound = file->header.error_bound;
    writer->background_bound = file->header.background_bound;
    if (file->input.file < 0 || !hic_output_is_at(&writer->output, file->input.settings.path))
        return HIC_OK;
    writer->output.replaces = &file->input.status;
    return hic_reader_lock(file, error);
}

static hic_status list_base(hic_reader *base, uint32_t tier, hic_bytes *list, hic_error *error) {
    const hic_status status = hic_index_list(&base->index, tier, list, error);
    if (status == HIC_ERROR_DAMAGED || status == HIC_ERROR_TRUNCATED)
        hic_set_error(error, status, "the index of %s is damaged (%s)", base->input.settings.path,
                      error->message);
    return status;
}

static hic_status keep_tiles(hic_writer *writer, hic_bytes *list, hic_error *error) {
    hic_store *store = writer->store;
    for (uint32_t tier = 0; tier < store->pyramid.tier_count; tier++)
        HIC_TRY(list_base(store->base, tier, list, error));
    for (size_t i = 0; i < hic_tile_id_count(list); i++)
        if (!hic_store_record(store, hic_tile_ids(list)[i]).is_claimed)
            HIC_TRY(hic_store_keep(store, hic_tile_ids(list)[i], error));
    /* Which methods code the masks of the kept tiles is not known without reading them. */
    store->used_methods |= store->base->header.used_methods;
    return hic_add_kept_statistics(writer, error);
}

typedef struct transcoding {
    hic_writer *writer;
    const hic_tile_id *ids; /* NULL for every tile of the full size */
} transcoding;

static hic_status transcode_tile(void *context, size_t index, hic_work *work) {
    const transcoding *job = context;
    hic_store *store = job->writer->store;
    const hic_level_info grid = hic_tier_of(&store->pyramid, 0);
    const hic_tile_id id =
        job->ids ? job->ids[index]
                 : hic_nth_tile(0, (hic_window){0, 0, grid.tile_columns, grid.tile_rows}, index);
    if (hic_store_record(store, id).is_claimed)
        return HIC_OK;
    hic_stored_tile stored;
    HIC_TRY(hic_load_stored_tile(store->base, id, &stored, work));
    return hic_transcode_tile(job->writer, store->base, id, stored, id, work);
}

/* Every tile is decoded, for the statistics and the pyramid. Few are coded again. */
static hic_status transcode_tiles(hic_writer *writer, hic_bytes *list, hic_error *error) {
    const hic_pixel_layout *layout = &writer->store->layout;
    hic_reader *base = writer->store->base;
    const hic_level_info grid = hic_tier_of(&base->pyramid, 0);
    transcoding job = {writer, NULL};
    size_t count = (size_t)grid.tile_columns * grid.tile_rows;
    /* An absent tile keeps its samples, so it stays absent only while they are the blank ones. */
    if (memcmp(layout->blank_pixel, base->layout.blank_pixel,
               layout->pixel_nbytes - layout->mask_count) == 0) {
        HIC_TRY(list_base(base, 0, list, error));
        job.ids = hic_tile_ids(list);
        count = hic_tile_id_count(list);
    }
    return hic_run_tasks(writer, transcode_tile, &job, count, 0.8, error);
}

static bool allows_blends(const hic_reader *file) {
    hic_options recorded = {0};
    hic_get_recorded_options(file->header.options, &recorded);
    return strcmp(hic_choice_of(&recorded, HIC_OPT_OVERVIEW_PALETTE), "EXTEND") == 0;
}

/* Nothing tells a program that holds the old palette, such as QGIS in a layer's style. */
static void tell_of_new_blends(const hic_writer *writer) {
    bool has_blends = false;
    for (uint32_t band = 0; band < writer->image->band_count; band++)
        has_blends |= hic_has_blends(writer->image, band);
    if (has_blends && writer->store->base->pyramid.resampling != HIC_AVERAGE)
        hic_notify(writer,
                   "the overviews add blended colours to the palette, which an earlier "
                   "style lacks: in QGIS, add the layer again. OVERVIEW_PALETTE=KEEP adds none");
}

hic_status hic_take_other_tiles(hic_writer *writer, hic_error *error) {
    const hic_store *store = writer->store;
    const hic_pyramid *before = &store->base->pyramid;
    bool keeps_tiles = hic_pixel_layouts_agree(&store->layout, &store->base->layout) &&
                       store->pyramid.resampling == before->resampling &&
                       writer->plan.adds_blends == allows_blends(store->base) &&
                       !hic_is_too_new(writer, store->base->header.used_methods);
    HIC_TRY(hic_blends_still_hold(writer, &keeps_tiles, error));
    hic_bytes list = {0};
    hic_status status =
        keeps_tiles ? keep_tiles(writer, &list, error) : transcode_tiles(writer, &list, error);
    if (status == HIC_OK && !keeps_tiles)
        status = hic_settle_blends(writer, error);
    if (status == HIC_OK)
        tell_of_new_blends(writer);
    hic_bytes_free(&list);
    return status;
}
