/* Making a writer, and leading the steps of finishing its file. */
#include <stdlib.h>
#include <string.h>

#include "base/platform/paths.h"
#include "base/struct_size.h"
#include "format/metadata_chunk.h"
#include "options/recorded_options.h"
#include "write/assemble.h"
#include "write/blends/palette_pass.h"
#include "write/overviews/overview_tiers.h"
#include "write/submit_tiles.h"
#include "write/two_pass/object.h"
#include "write/two_pass/rate.h"
#include "write/two_pass/recode.h"
#include "write/update/update.h"

/* To be freed. */
static char *spool_directory_for(const hic_writer *writer) {
    if (writer->settings.spool_directory)
        return strdup(writer->settings.spool_directory);
    return hic_output_is_staged(&writer->output) ? hic_folder_of(writer->output.path)
                                                 : hic_temporary_folder();
}

static void advise_on_classes(const hic_writer *writer) {
    const hic_pyramid *pyramid = &writer->plan.pyramid;
    bool has_classes = false;
    for (uint32_t band = 0; band < writer->image->band_count; band++)
        has_classes |= hic_has_classes(writer->image, band);
    if (has_classes && pyramid->level_count > 1 &&
        (pyramid->resampling == HIC_AVERAGE || pyramid->resampling == HIC_CUBIC))
        hic_notify(writer, "the raster has category names or an attribute table, and a mean of "
                           "classes is no class: OVERVIEW_RESAMPLING=MODE suits it");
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
    if (!plan->is_lossy)
        hic_put_recorded_options(&writer->recorded_options, writer->settings.options,
                                 plan->stores_bands_apart);
    writer->spool_directory = spool_directory_for(writer);
    if (!writer->spool_directory || writer->recorded_options.failed)
        return hic_no_memory(error);
    HIC_TRY(hic_store_new(image, &plan->pyramid, plan->object == HIC_OBJECT_GIVEN,
                          writer->spool_directory, &writer->store, error));
    return hic_make_slots(writer, error);
}

/* `file` is the one to change, or NULL. */
static hic_status make_writer(hic_reader *file, const hic_image *image,
                              const hic_writer_settings *settings, const hic_plan *plan,
                              hic_writer **writer, hic_error *error) {
    hic_writer *made = malloc(sizeof *made);
    if (!made)
        return hic_no_memory(error);
    *made = (hic_writer){.settings = *settings, .plan = *plan, .process = hic_process_id()};
    hic_scratch_pool_init(&made->scratch);
    hic_pool_init(&made->pool, plan->thread_count, &made->scratch);
    hic_status status = set_up(made, image, error);
    if (status == HIC_OK && file)
        status = hic_begin_update(made, file, error);
    if (status == HIC_OK)
        *writer = made;
    else
        hic_writer_free(made);
    return status;
}

hic_status hic_writer_create(const hic_image *image, const hic_writer_settings *settings,
                             hic_writer **writer, hic_error *error) {
    *writer = NULL;
    hic_writer_settings taken;
    hic_plan plan;
    HIC_TRY(hic_take_struct(&taken, sizeof taken, settings, error));
    HIC_TRY(hic_make_plan(taken.options, image, &plan, error));
    return make_writer(NULL, image, &taken, &plan, writer, error);
}

hic_status hic_writer_update(hic_reader *file, const hic_image *image,
                             const hic_writer_settings *settings, hic_writer **writer,
                             hic_error *error) {
    *writer = NULL;
    image = image ? image : file->image;
    hic_writer_settings taken;
    hic_options options;
    hic_plan plan;
    HIC_TRY(hic_take_struct(&taken, sizeof taken, settings, error));
    HIC_TRY(hic_plan_update(file, image, taken.options, &options, &plan, error));
    taken.options = &options;
    return make_writer(file, image, &taken, &plan, writer, error);
}

void hic_writer_free(hic_writer *writer) {
    if (!writer || writer->process != hic_process_id())
        return;
    hic_pool_destroy(&writer->pool);
    hic_scratch_pool_destroy(&writer->scratch);
    hic_free_slots(writer);
    free(writer->object_map);
    hic_jpeg_input_free(writer->jpeg_input);
    hic_store_free(writer->store);
    hic_store_free(writer->draft);
    hic_output_free(&writer->output);
    hic_bytes_free(&writer->metadata);
    hic_bytes_free(&writer->recorded_options);
    hic_image_free(writer->image);
    free(writer->spool_directory);
    free(writer);
}

uint32_t hic_writer_tile_size(const hic_writer *writer) { return writer->plan.pyramid.tile_size; }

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

static hic_status write_out(hic_writer *writer, hic_error *error) {
    HIC_TRY(hic_assemble(writer, error));
    hic_error notice;
    if (writer->jpeg_input && hic_jpeg_input_explain(writer->jpeg_input, writer->output.nbytes,
                                                     writer->plan.has_jpeg_overviews, &notice))
        hic_notify(writer, notice.message);
    /* The last chance to cancel comes before the file takes its name. */
    HIC_TRY(hic_report(writer, 1, error));
    return hic_output_close(&writer->output, error);
}

static hic_status record_effort(hic_writer *writer, hic_error *error) {
    if (!writer->plan.coding.has_max_effort || writer->plan.is_lossy)
        return HIC_OK;
    hic_bytes tiles = {0};
    const hic_status status = hic_store_list(writer->store, 0, &tiles, error);
    if (tiles.nbytes == 0)
        hic_put_max_effort(&writer->recorded_options);
    hic_bytes_free(&tiles);
    HIC_TRY(status);
    return writer->recorded_options.failed ? hic_no_memory(error) : HIC_OK;
}

static hic_status prepare(hic_writer *writer, hic_error *error) {
    if (writer->is_prepared)
        return HIC_OK;
    HIC_TRY(hic_drain_slots(writer, error));
    advise_on_classes(writer);
    hic_free_slots(writer);
    HIC_TRY(writer->store->base ? hic_take_other_tiles(writer, error)
                                : hic_settle_blends(writer, error));
    HIC_TRY(hic_build_tiers(writer, error));
    if (writer->plan.needs_draft)
        HIC_TRY(code_with_loss(writer, error));
    HIC_TRY(record_effort(writer, error));
    if (hic_output_is_staged(&writer->output))
        HIC_TRY(write_out(writer, error));
    writer->is_prepared = true;
    return HIC_OK;
}

hic_status hic_writer_prepare(hic_writer *writer, hic_error *error) {
    HIC_TRY(hic_writer_enter(writer, error));
    return hic_writer_leave(writer, prepare(writer, &writer->failure), error);
}

static hic_status finish(hic_writer *writer, hic_error *error) {
    HIC_TRY(prepare(writer, error));
    HIC_TRY(hic_output_is_staged(&writer->output) ? hic_output_commit(&writer->output, error)
                                                  : write_out(writer, error));
    writer->is_finished = true;
    return HIC_OK;
}

hic_status hic_writer_finish(hic_writer *writer, hic_error *error) {
    HIC_TRY(hic_writer_enter(writer, error));
    return hic_writer_leave(writer, finish(writer, &writer->failure), error);
}
