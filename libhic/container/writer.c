#include "container/writer.h"

#include <stdlib.h>
#include <string.h>

#include "base/growable.h"
#include "container/metadata.h"
#include "container/object.h"
#include "container/rate.h"
#include "container/recode.h"
#include "methods/registry.h"

hic_status hic_report(hic_writer *writer, double fraction, hic_error *error) {
    writer->progress = HIC_MAX(writer->progress, fraction);
    const hic_progress_fn progress = writer->settings.progress;
    return !progress || progress(writer->settings.user, writer->progress) ? HIC_OK
                                                                          : hic_cancelled(error);
}

hic_status hic_report_tiles(hic_writer *writer, uint64_t count, hic_error *error) {
    const hic_plan *plan = &writer->plan;
    const hic_level_info grid = hic_tier_of(&plan->pyramid, 0);
    const double share = plan->needs_draft                         ? 0.3
                         : plan->pyramid.resampling == HIC_NEAREST ? 0.95
                                                                   : 0.6;
    writer->taken_count += count;
    return hic_report(
        writer, share * (double)writer->taken_count / grid.tile_columns / grid.tile_rows, error);
}

void hic_notify(const hic_writer *writer, const char *message) {
    if (writer->settings.notice)
        writer->settings.notice(writer->settings.user, message);
}

typedef struct stretch {
    hic_writer *writer;
    double start, per_task;
} stretch;

static bool report_stretch(void *context, size_t done_count) {
    const stretch *part = context;
    return hic_report(part->writer, part->start + part->per_task * (double)done_count, NULL) ==
           HIC_OK;
}

hic_status hic_run_tasks(hic_writer *writer, hic_task_fn task, void *context, size_t count,
                         double share, hic_error *error) {
    stretch part = {writer, writer->progress,
                    share * (1 - writer->progress) / (double)HIC_MAX(count, 1)};
    hic_batch batch = {.task = task,
                       .context = context,
                       .count = count,
                       .tick = report_stretch,
                       .tick_context = &part};
    hic_pool_start(&writer->pool, &batch);
    return hic_pool_finish(&writer->pool, &batch, error);
}

hic_recipe hic_plain_recipe(const hic_writer *writer, hic_window place) {
    const hic_plan *plan = &writer->plan;
    hic_recipe recipe = {.method = plan->method, .coding = plan->coding};
    if (plan->rate_is_per_tile) {
        const double share =
            plan->rate * place.width * place.height * writer->image->band_count / 8;
        recipe.coding.budget_nbytes = (size_t)HIC_MAX(share, 1);
    }
    return recipe;
}

hic_intake hic_first_intake(const hic_writer *writer, hic_tile_id id) {
    const hic_plan *plan = &writer->plan;
    hic_intake intake = {.verifies = plan->verifies, .keeps_patch = true};
    intake.keeps_share = plan->rate_is_per_tile && !plan->needs_draft;
    if (!plan->needs_draft)
        intake.recipe = hic_plain_recipe(writer, hic_tile_window(&plan->pyramid, id, 0));
    else if (plan->method) /* What goes to a method for photographs is one, so AUTO is spared. */
        intake.recipe.method = plan->method->is_always_lossy ? &hic_hgi_method : plan->method;
    return intake;
}

static const char *spool_directory_for(const hic_writer *writer) {
    const char *temporary = getenv("TMPDIR");
    if (writer->settings.spool_directory)
        return writer->settings.spool_directory;
    if (writer->output.directory && !writer->output.is_device)
        return writer->output.directory;
    return temporary && *temporary ? temporary : "/tmp";
}

static hic_status set_up(hic_writer *writer, const hic_image *image, hic_error *error) {
    const hic_plan *plan = &writer->plan;
    writer->error_bound = plan->promises_bound ? plan->coding.error_bound : -1;
    writer->background_bound = plan->promises_bound && plan->object != HIC_OBJECT_UNUSED
                                   ? plan->coding.background_bound
                                   : -1;
    HIC_TRY(hic_output_init(&writer->output, &writer->settings, error));
    HIC_TRY(hic_image_copy(image, image->width, image->height, &writer->image, error));
    HIC_TRY(hic_put_metadata(&writer->metadata, image, error));
    writer->spool_directory = strdup(spool_directory_for(writer));
    if (!writer->spool_directory)
        return hic_no_memory(error);
    HIC_TRY(hic_store_new(image, &plan->pyramid, plan->object == HIC_OBJECT_GIVEN,
                          writer->spool_directory, &writer->store, error));
    return hic_make_slots(writer, error);
}

hic_status hic_writer_create(const hic_image *image, const hic_writer_settings *settings,
                             hic_writer **writer, hic_error *error) {
    *writer = NULL;
    hic_writer_settings taken;
    hic_plan plan;
    HIC_TRY(hic_take_struct(&taken, sizeof taken, settings, error));
    HIC_TRY(hic_make_plan(taken.options, image, &plan, error));
    hic_writer *made = malloc(sizeof *made);
    if (!made)
        return hic_no_memory(error);
    *made = (hic_writer){.settings = taken, .plan = plan};
    hic_shelf_init(&made->shelf);
    hic_pool_init(&made->pool, plan.thread_count, &made->shelf);
    const hic_status status = set_up(made, image, error);
    if (status == HIC_OK)
        *writer = made;
    else
        hic_writer_free(made);
    return status;
}

void hic_writer_free(hic_writer *writer) {
    if (!writer)
        return;
    hic_pool_destroy(&writer->pool);
    hic_shelf_destroy(&writer->shelf);
    hic_free_slots(writer);
    free(writer->object_map);
    hic_store_free(writer->store);
    hic_store_free(writer->draft);
    hic_output_free(&writer->output);
    hic_bytes_free(&writer->metadata);
    hic_image_free(writer->image);
    free(writer->spool_directory);
    free(writer);
}

uint32_t hic_writer_tile_size(const hic_writer *writer) { return writer->plan.pyramid.tile_size; }

hic_status hic_writer_enter(hic_writer *writer, hic_error *error) {
    if (writer->failure.status != HIC_OK)
        return hic_pass_error(error, &writer->failure);
    return writer->is_finished ? hic_fail(error, HIC_ERROR_ARGUMENT, "the file is finished already")
                               : HIC_OK;
}

hic_status hic_writer_leave(hic_writer *writer, hic_status status, hic_error *error) {
    writer->failure.status = status;
    if (status == HIC_OK)
        return HIC_OK;
    hic_output_free(&writer->output);
    return hic_pass_error(error, &writer->failure);
}

static hic_status code_with_loss(hic_writer *writer, hic_error *error) {
    const hic_plan *plan = &writer->plan;
    writer->draft = writer->store;
    writer->store = NULL;
    if (plan->object != HIC_OBJECT_UNUSED)
        return hic_code_object(writer, error);
    if (plan->rate > 0 && !plan->rate_is_per_tile)
        return hic_meet_rate(writer, error);
    return hic_recode(writer, NULL, NULL, 0.9, error);
}

static hic_status finish(hic_writer *writer, hic_error *error) {
    HIC_TRY(hic_drain_slots(writer, error));
    hic_free_slots(writer);
    HIC_TRY(hic_build_tiers(writer, error));
    if (writer->plan.needs_draft)
        HIC_TRY(code_with_loss(writer, error));
    HIC_TRY(hic_assemble(writer, error));
    /* The last chance to cancel comes before the file takes its name. */
    HIC_TRY(hic_report(writer, 1, error));
    HIC_TRY(hic_output_commit(&writer->output, error));
    writer->is_finished = true;
    return HIC_OK;
}

hic_status hic_writer_finish(hic_writer *writer, hic_error *error) {
    HIC_TRY(hic_writer_enter(writer, error));
    return hic_writer_leave(writer, finish(writer, &writer->failure), error);
}
