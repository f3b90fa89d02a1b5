#include "write/state.h"

hic_status hic_report(hic_writer *writer, double fraction, hic_error *error) {
    writer->progress = HIC_MAX(writer->progress, fraction);
    const hic_progress_fn progress = writer->settings.progress;
    return !progress || progress(writer->settings.user, writer->progress) ? HIC_OK
                                                                          : hic_cancelled(error);
}

hic_status hic_report_tiles(hic_writer *writer, uint64_t count, hic_error *error) {
    const hic_plan *plan = &writer->plan;
    const hic_level_info grid = hic_tier_of(&plan->pyramid, 0);
    const double share = plan->needs_draft ? 0.3
                         : hic_stores_levels_apart(&plan->pyramid) || writer->store->layout.lookups
                             ? 0.6
                             : 0.95;
    writer->taken_count += count;
    return hic_report(
        writer, share * (double)writer->taken_count / grid.tile_columns / grid.tile_rows, error);
}

void hic_notify(const hic_writer *writer, const char *message) {
    if (writer->settings.notice)
        writer->settings.notice(writer->settings.user, message);
}

typedef struct progress_span {
    hic_writer *writer;
    double start, per_task;
} progress_span;

static bool report_span(void *context, size_t done_count) {
    const progress_span *part = context;
    return hic_report(part->writer, part->start + part->per_task * (double)done_count, NULL) ==
           HIC_OK;
}

hic_status hic_run_tasks(hic_writer *writer, hic_task_fn task, void *context, size_t count,
                         double share, hic_error *error) {
    progress_span part = {writer, writer->progress,
                          share * (1 - writer->progress) / (double)HIC_MAX(count, 1)};
    hic_batch batch = {.task = task,
                       .context = context,
                       .count = count,
                       .tick = report_span,
                       .tick_context = &part};
    hic_pool_start(&writer->pool, &batch);
    return hic_pool_finish(&writer->pool, &batch, error);
}

static hic_status count_blanks(void *context, size_t index, hic_work *work) {
    (void)index;
    hic_store *store = context;
    const uint64_t count =
        (uint64_t)store->pyramid.width * store->pyramid.height - store->counted_pixels;
    const hic_tile_summary summary = {.statistics = hic_statistics_of_pixel(
                                          &store->layout, store->layout.blank_pixel, count, work),
                                      .counted_pixels = count};
    if (!summary.statistics)
        return hic_no_memory(&work->error);
    hic_store_add_summary(store, &summary);
    return HIC_OK;
}

hic_status hic_count_blanks(hic_writer *writer, hic_store *store, hic_error *error) {
    return hic_run_tasks(writer, count_blanks, store, 1, 0, error);
}

hic_encode_params hic_plain_params(const hic_writer *writer, hic_window extent) {
    const hic_plan *plan = &writer->plan;
    hic_encode_params params = {.encoder = plan->encoder,
                                .coding = plan->coding,
                                .stores_bands_apart = plan->stores_bands_apart};
    if (plan->rate_is_per_tile) {
        const double share =
            plan->rate * extent.width * extent.height * writer->image->band_count / 8;
        params.coding.budget_nbytes = (size_t)HIC_MAX(share, 1);
    }
    return params;
}

hic_tile_settings hic_first_pass_settings(const hic_writer *writer, hic_tile_id id) {
    const hic_plan *plan = &writer->plan;
    hic_tile_settings settings = {.verifies = plan->verifies, .keeps_patch = true};
    settings.keeps_share = plan->rate_is_per_tile && !plan->needs_draft;
    settings.params.coding.is_for_release_1_0 = plan->coding.is_for_release_1_0;
    settings.params.stores_bands_apart = plan->stores_bands_apart;
    if (!plan->needs_draft)
        settings.params = hic_plain_params(writer, hic_tile_window(&plan->pyramid, id, 0));
    else if (plan->encoder)
        settings.params.encoder =
            plan->encoder->draft_encoder ? plan->encoder->draft_encoder : plan->encoder;
    return settings;
}

hic_status hic_writer_enter(hic_writer *writer, hic_error *error) {
    if (writer->process != hic_process_id())
        return hic_fail(error, HIC_ERROR_ARGUMENT, "a writer cannot be used after fork");
    if (writer->failure.status != HIC_OK)
        return hic_pass_error(error, &writer->failure);
    return writer->is_finished ? hic_fail(error, HIC_ERROR_ARGUMENT, "the file is finished already")
                               : HIC_OK;
}

hic_status hic_writer_enter_with_tiles(hic_writer *writer, hic_error *error) {
    HIC_TRY(hic_writer_enter(writer, error));
    if (writer->is_prepared)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "the file is prepared, and takes no more tiles");
    const hic_reader *base = writer->store->base;
    /* Coding a tile with loss again would change all its other pixels too. */
    if (base && base->header.largest_error != 0)
        return hic_writer_leave(writer,
                                hic_fail(&writer->failure, HIC_ERROR_ARGUMENT,
                                         "the pixels of %s cannot be changed, as it was coded with "
                                         "loss: change its source, and write it again",
                                         base->input.settings.path),
                                error);
    return HIC_OK;
}

hic_status hic_writer_leave(hic_writer *writer, hic_status status, hic_error *error) {
    writer->failure.status = status;
    if (status == HIC_OK)
        return HIC_OK;
    hic_output_free(&writer->output);
    return hic_pass_error(error, &writer->failure);
}
