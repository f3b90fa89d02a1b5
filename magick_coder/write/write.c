#include "write/write.h"

#include "georeferencing/georeferencing.h"
#include "jpeg/jpeg_data.h"
#include "metadata/attributes.h"
#include "metadata/foreign_source.h"
#include "metadata/originals.h"
#include "metadata/sidecars.h"
#include "support/defines.h"
#include "write/band_layout.h"
#include "write/object_mask.h"
#include "write/output.h"

#include <stdlib.h>

typedef struct write_plan {
    hic_options *options;
    band_layout layout;
    hic_image *target;
    Image *object_mask;      /* or NULL */
    const char *mask_output; /* or NULL */
    pixel_row row;
} write_plan;

static bool plan_object_mask(coder_context *context, write_plan *plan) {
    plan->mask_output = hic_options_file(plan->options, "OBJECT_MASK_OUTPUT");
    const char *name = hic_options_file(plan->options, "OBJECT_MASK");
    plan->object_mask = name ? object_mask_read(context, name) : NULL;
    return !name || plan->object_mask;
}

/* A copy keeps its source's kind of overviews, unless that cannot be. */
static bool inherit_resampling(coder_context *context, write_plan *plan) {
    const char *option = "OVERVIEW_RESAMPLING", *name = attributes_resampling(context->image);
    if (!name || defines_find(context, option) ||
        (hic_options_set(plan->options, option, name, NULL) == HIC_OK &&
         hic_options_check(plan->options, plan->target, NULL) == HIC_OK))
        return true;
    coder_note_loss(context, "the overviews are NEAREST, because %s does not suit", name);
    return coder_check(context, hic_options_set(plan->options, option, "NEAREST", &context->error));
}

static bool make_plan(coder_context *context, write_plan *plan) {
    plan->options = defines_to_options(context);
    if (!plan->options || !row_init(context, &plan->row) ||
        !layout_choose(context, &plan->row, &plan->layout))
        return false;
    plan->target = layout_new_image(context, &plan->layout);
    return plan->target && attributes_write(context, plan->layout.colorspace, plan->target) &&
           coder_check(context, hic_options_check(plan->options, plan->target, &context->error)) &&
           plan_object_mask(context, plan) && georeferencing_restore(context, plan->target) &&
           inherit_resampling(context, plan);
}

static void free_plan(write_plan *plan) {
    hic_options_free(plan->options);
    layout_free(&plan->layout);
    hic_image_free(plan->target);
    DestroyImageList(plan->object_mask);
    row_free(&plan->row);
}

static bool fill_strip(coder_context *context, write_plan *plan, const hic_write_request *request) {
    const hic_window window = request->window;
    const size_t row_nbytes = window.width * hic_sample_nbytes(layout_sample_type(&plan->layout));
    uint8_t *samples = request->samples.data, *object = request->object.data;
    for (size_t y = 0; y < window.height; y++) {
        if (!row_load(context, context->image, window.y + y, &plan->row))
            return false;
        layout_pack_row(&plan->layout, &plan->row, samples + y * row_nbytes,
                        window.height * row_nbytes);
        if (object && !object_mask_load_row(context, plan->object_mask, window.y + y, &plan->row,
                                            object + y * window.width))
            return false;
    }
    return true;
}

/* Hands over one row of tiles at a time. */
static bool write_pixels(coder_context *context, write_plan *plan, hic_writer *writer) {
    const uint32_t width = hic_image_width(plan->target), height = hic_image_height(plan->target);
    const uint32_t tile_size = hic_writer_tile_size(writer);
    const size_t pixel_count = (size_t)width * (tile_size < height ? tile_size : height);
    const size_t pixel_nbytes =
        layout_band_count(&plan->layout) * hic_sample_nbytes(layout_sample_type(&plan->layout));
    HIC_STRUCT(hic_write_request, request);
    request.samples.data = coder_allocate(context, pixel_count, pixel_nbytes);
    request.object.data = plan->object_mask ? coder_allocate(context, pixel_count, 1) : NULL;
    bool is_written = request.samples.data && (request.object.data || !plan->object_mask);
    for (uint32_t y = 0; is_written && y < height; y += tile_size) {
        request.window = (hic_window){0, y, width, tile_size < height - y ? tile_size : height - y};
        is_written = fill_strip(context, plan, &request) &&
                     coder_check(context, hic_writer_write(writer, &request, &context->error));
    }
    free(request.samples.data);
    free(request.object.data);
    return is_written;
}

static bool write_file(coder_context *context, write_plan *plan) {
    HIC_STRUCT(hic_writer_settings, settings);
    settings.options = plan->options;
    coder_output output;
    hic_writer *writer = NULL;
    jpeg_data jpeg = {0};
    const bool is_written =
        output_open(context, plan->mask_output != NULL, &output, &settings) &&
        coder_check(context,
                    hic_writer_create(plan->target, &settings, &writer, &context->error)) &&
        jpeg_data_offer(context, &jpeg, plan->options, writer) &&
        write_pixels(context, plan, writer) &&
        coder_check(context, hic_writer_finish(writer, &context->error)) &&
        (!plan->mask_output || object_mask_write(context, writer, &plan->row, plan->mask_output));
    hic_writer_free(writer);
    jpeg_data_close(&jpeg);
    return output_close(&output, is_written);
}

bool write_hic(coder_context *context) {
    write_plan plan = {0};
    const bool is_written = make_plan(context, &plan) && write_file(context, &plan);
    free_plan(&plan);
    if (is_written) {
        originals_note_loss(context);
        foreign_source_note_losses(context);
        sidecars_note_stale(context);
    } else {
        output_undo_backup(context);
    }
    coder_report_losses(context, is_written);
    return is_written;
}
