/* Making a writer, and leading the steps of finishing its file. */
#include <stdlib.h>
#include <string.h>

#include "base/struct_size.h"
#include "format/metadata_chunk.h"
#include "write/assemble.h"
#include "write/overview_tiers.h"
#include "write/submit_tiles.h"
#include "write/two_pass/object.h"
#include "write/two_pass/rate.h"
#include "write/two_pass/recode.h"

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
    hic_scratch_pool_init(&made->scratch);
    hic_pool_init(&made->pool, plan.thread_count, &made->scratch);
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
    hic_scratch_pool_destroy(&writer->scratch);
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
