#include "commands/command.h"

#include "commands/hic_files.h"
#include "commands/object_mask.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/interrupts.h"
#include "support/text.h"

#include <stdlib.h>

enum { FLAG_PAGE };

typedef struct encode_job {
    const char *input, *output, *object_input, *object_output;
    tiff_reader *source;
    object_mask object;
    hic_writer *writer;
    void *samples, *masks; /* of one window */
} encode_job;

static hic_status check_outputs(const encode_job *job, hic_error *error) {
    const char *const outputs[] = {job->output, job->object_output};
    for (size_t i = 0; i < COUNT_OF(outputs) && outputs[i]; i++) {
        TRY(check_output(outputs[i], job->input, error));
        if (job->object_input)
            TRY(check_output(outputs[i], job->object_input, error));
    }
    /* `hic encode *.tif` must not turn the second of two originals into the output. */
    if (has_extension(job->output, ".tif") || has_extension(job->output, ".tiff"))
        return usage_error(error, "encode writes HIC, but %s is the name of a TIFF file",
                           job->output);
    if (!job->object_output)
        return HIC_OK;
    if (is_same_file(job->output, job->object_output))
        return usage_error(error, "the image and its object mask would both go to %s", job->output);
    /* The mask is written last, which is too late to learn that it cannot be. */
    pending_file trial = {0};
    TRY(pending_file_create(&trial, job->object_output, error));
    pending_file_discard(&trial);
    return HIC_OK;
}

static hic_status open_source(encode_job *job, const char *page_text, hic_error *error) {
    uint32_t page = 1;
    if (page_text && (!parse_whole_numbers(page_text, &page, 1) || page == 0))
        return usage_error(error, "--page must be a whole number from 1 on, not '%s'", page_text);
    TRY(tiff_reader_open(job->input, page, job->output, &job->source, error));
    const uint32_t count = job->source->page.page_count;
    if (!page_text && count == 2)
        warning("%s has 2 pages: page 2 is left out; --page chooses one", job->input);
    else if (!page_text && count > 2)
        warning("%s has %u pages: pages 2 to %u are left out; --page chooses one", job->input,
                count, count);
    return tiff_reader_read_metadata(job->source, error);
}

/* Windows are whole tiles of the output, and no smaller than those of the input. */
static window_iterator plan_windows(const encode_job *job) {
    const hic_image *image = job->source->image;
    const tiff_layout *layout = &job->source->samples.blocks.layout;
    const uint32_t side = hic_writer_tile_size(job->writer);
    const bool is_tiled = layout->block_kind == TIFF_BLOCK_TILE;
    const uint32_t width = is_tiled ? smaller(layout->block_width, layout->width) : 1;
    const uint32_t height = is_tiled ? smaller(layout->block_height, layout->height) : 1;
    return iterate_windows(full_window_of(image), divide_up(width, side) * side,
                           divide_up(height, side) * side, pixel_nbytes_of(image));
}

static hic_status encode_window(encode_job *job, hic_window window, hic_error *error) {
    const hic_image *image = job->source->image;
    const uint32_t mask_count = hic_image_mask_count(image);
    if (!mask_count && !job->object_input &&
        tiff_blocks_are_absent(&job->source->samples.blocks, window))
        return check_interrupt(error);

    HIC_STRUCT(hic_write_request, request);
    request.window = window;
    request.samples = interleaved(job->samples, window.width, hic_image_band_count(image),
                                  hic_sample_nbytes(hic_image_sample_type(image)));
    TRY(tiff_pixels_read(&job->source->samples, window, job->samples, error));
    if (mask_count) {
        request.masks = interleaved(job->masks, window.width, mask_count, 1);
        TRY(tiff_reader_masks(job->source, window, job->masks, error));
    }
    if (job->object_input)
        TRY(object_mask_read(&job->object, window, &request.object, error));
    return hic_writer_write(job->writer, &request, error);
}

static hic_status encode(encode_job *job, const arguments *given, hic_error *error) {
    TRY(check_outputs(job, error));
    TRY(open_source(job, given->values[FLAG_PAGE], error));
    const hic_image *image = job->source->image;
    defer_interrupts();
    TRY(create_hic(job->output, image, given->options, &job->writer, error));

    window_iterator windows = plan_windows(job);
    if (job->object_input)
        TRY(object_mask_open(&job->object, job->object_input, &windows, job->output, error));
    job->samples = allocate_window(&windows, pixel_nbytes_of(image));
    job->masks = allocate_window(&windows, hic_image_mask_count(image));
    if (!job->samples || !job->masks)
        return no_memory(error);
    while (next_window(&windows))
        TRY(encode_window(job, windows.window, error));
    TRY(finish_hic(job->output, job->writer, error));
    return job->object_output ? object_mask_write(job->object_output, job->writer, image, error)
                              : HIC_OK;
}

static hic_status run(const arguments *given, hic_error *error) {
    encode_job job = {.input = given->operands[0],
                      .output = given->operands[1],
                      .object_input = hic_options_file(given->options, "OBJECT_MASK"),
                      .object_output = hic_options_file(given->options, "OBJECT_MASK_OUTPUT")};
    const hic_status status = encode(&job, given, error);
    hic_writer_free(job.writer);
    object_mask_close(&job.object);
    tiff_reader_close(job.source);
    free(job.samples);
    free(job.masks);
    return status;
}

static bool takes_option(const hic_option_info *option) {
    (void)option;
    return true;
}

const command encode_command = {
    .name = "encode",
    .operand_names = "IN.tif OUT.hic",
    .summary = "Convert a TIFF file to HIC",
    .min_operands = 2,
    .max_operands = 2,
    .flags = {[FLAG_PAGE] = {"page", "N", "The page of the TIFF, counted from 1. Default: 1."}},
    .takes_option = takes_option,
    .run = run,
};
