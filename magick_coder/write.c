/* Writes an ImageMagick image as a file. */
#include "attributes.h"
#include "coder.h"
#include "defines.h"
#include "layout.h"
#include "object_mask.h"
#include "origin.h"
#include "output.h"
#include "sidecars.h"

#include <stdlib.h>

typedef struct write_plan {
    hic_options *options;
    band_layout layout;
    hic_image *target;
    Image *object_mask;      /* or NULL */
    const char *mask_output; /* or NULL */
    pixel_row row;
} write_plan;

static bool plan_object_mask(coder_job *job, write_plan *plan) {
    plan->mask_output = hic_options_file(plan->options, "OBJECT_MASK_OUTPUT");
    const char *name = hic_options_file(plan->options, "OBJECT_MASK");
    plan->object_mask = name ? object_mask_read(job, name) : NULL;
    return !name || plan->object_mask;
}

static bool make_plan(coder_job *job, write_plan *plan) {
    plan->options = defines_to_options(job);
    if (!plan->options || !row_init(job, &plan->row) ||
        !layout_choose(job, &plan->row, &plan->layout))
        return false;
    plan->target = layout_describe(job, &plan->layout);
    return plan->target && attributes_write(job, plan->layout.colorspace, plan->target) &&
           job_check(job, hic_options_check(plan->options, plan->target, &job->error)) &&
           plan_object_mask(job, plan) && origin_restore(job, plan->target);
}

static void free_plan(write_plan *plan) {
    hic_options_free(plan->options);
    layout_free(&plan->layout);
    hic_image_free(plan->target);
    DestroyImageList(plan->object_mask);
    row_free(&plan->row);
}

static bool fill_strip(coder_job *job, write_plan *plan, const hic_write_request *request) {
    const hic_window window = request->window;
    const size_t row_nbytes = window.width * hic_sample_nbytes(layout_sample_type(&plan->layout));
    uint8_t *samples = request->samples.data, *object = request->object.data;
    for (size_t y = 0; y < window.height; y++) {
        if (!row_load(job, job->image, window.y + y, &plan->row))
            return false;
        layout_pack_row(&plan->layout, &plan->row, samples + y * row_nbytes,
                        window.height * row_nbytes);
        if (object && !object_mask_load_row(job, plan->object_mask, window.y + y, &plan->row,
                                            object + y * window.width))
            return false;
    }
    return true;
}

/* Hands over one row of tiles at a time. */
static bool write_pixels(coder_job *job, write_plan *plan, hic_writer *writer) {
    const uint32_t width = hic_image_width(plan->target), height = hic_image_height(plan->target);
    const uint32_t tile_size = hic_writer_tile_size(writer);
    const size_t pixel_count = (size_t)width * (tile_size < height ? tile_size : height);
    const size_t pixel_nbytes =
        layout_band_count(&plan->layout) * hic_sample_nbytes(layout_sample_type(&plan->layout));
    HIC_STRUCT(hic_write_request, request);
    request.samples.data = job_allocate(job, pixel_count, pixel_nbytes);
    request.object.data = plan->object_mask ? job_allocate(job, pixel_count, 1) : NULL;
    bool is_written = request.samples.data && (request.object.data || !plan->object_mask);
    for (uint32_t y = 0; is_written && y < height; y += tile_size) {
        request.window = (hic_window){0, y, width, tile_size < height - y ? tile_size : height - y};
        is_written = fill_strip(job, plan, &request) &&
                     job_check(job, hic_writer_write(writer, &request, &job->error));
    }
    free(request.samples.data);
    free(request.object.data);
    return is_written;
}

static bool write_file(coder_job *job, write_plan *plan) {
    HIC_STRUCT(hic_writer_settings, settings);
    settings.options = plan->options;
    coder_output output;
    hic_writer *writer = NULL;
    const bool is_written =
        output_open(job, plan->mask_output != NULL, &output, &settings) &&
        job_check(job, hic_writer_create(plan->target, &settings, &writer, &job->error)) &&
        write_pixels(job, plan, writer) && job_check(job, hic_writer_finish(writer, &job->error)) &&
        (!plan->mask_output || object_mask_write(job, writer, &plan->row, plan->mask_output));
    hic_writer_free(writer);
    return output_close(&output, is_written);
}

bool write_hic(coder_job *job) {
    write_plan plan = {0};
    const bool is_written = make_plan(job, &plan) && write_file(job, &plan);
    free_plan(&plan);
    if (!is_written) {
        output_undo_backup(job);
        return false;
    }
    rendering_warn_of_losses(job);
    sidecars_warn_of_stale(job);
    return true;
}
