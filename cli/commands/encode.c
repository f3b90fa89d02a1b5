#include "commands/batch.h"
#include "commands/hic_files.h"
#include "commands/object_mask.h"
#include "files/output.h"
#include "files/paths.h"
#include "formats/source.h"
#include "geo/derived_metadata.h"
#include "host_common/styles.h"
#include "support/errors.h"
#include "support/interrupts.h"
#include "support/progress.h"
#include "support/text.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { FLAG_OUTPUT_DIR, FLAG_RECURSIVE, FLAG_FORCE, FLAG_PAGE };

typedef struct encode_settings {
    const arguments *given;
    uint32_t page; /* 0 where none is given */
    const char *object_input, *object_output;
    atomic_bool *has_extended_palette;
} encode_settings;

typedef struct encode_job {
    const encode_settings *settings;
    const char *input, *output;
    hic_options *options;
    source source;
    object_mask object;
    hic_writer *writer;
    void *samples, *masks; /* of one window */
} encode_job;

static hic_status check_object_output(const encode_job *job, bool is_forced, hic_error *error) {
    const char *path = job->settings->object_output;
    if (is_same_file(job->output, path))
        return usage_error(error, "the image and its object mask would both go to %s", path);
    TRY(check_replacement(path, object_mask_format(path), is_forced, error));
    /* The mask is written last, which is too late to learn that it cannot be. */
    pending_file trial = {0};
    const hic_status status = pending_file_create(&trial, path, error);
    pending_file_discard(&trial);
    return status;
}

static hic_status check_outputs(const encode_job *job, hic_error *error) {
    const encode_settings *settings = job->settings;
    const bool is_forced = settings->given->values[FLAG_FORCE] != NULL;
    const char *const outputs[] = {job->output, settings->object_output};
    for (size_t i = 0; i < COUNT_OF(outputs) && outputs[i]; i++) {
        TRY(check_output(outputs[i], job->input, error));
        if (settings->object_input)
            TRY(check_output(outputs[i], settings->object_input, error));
    }
    if (has_extension(job->output, ".tif") || has_extension(job->output, ".tiff"))
        return usage_error(error,
                           "encode writes HIC, but %s is the name of a TIFF file; --output-dir "
                           "makes every name an input",
                           job->output);
    TRY(check_replacement(job->output, FORMAT_HIC, is_forced, error));
    return settings->object_output ? check_object_output(job, is_forced, error) : HIC_OK;
}

static hic_status open_source(encode_job *job, hic_error *error) {
    input_file input;
    const hic_status status = input_open(&input, job->input, error);
    const file_format format = status == HIC_OK ? input_format(&input) : FORMAT_UNKNOWN;
    input_close(&input);
    TRY(status);
    const source_request request = {job->input, job->settings->page, job->output};
    switch (format) {
    case FORMAT_TIFF:
        return tiff_source_open(&request, &job->source, error);
    case FORMAT_PNG:
        return png_source_open(&request, &job->source, error);
    case FORMAT_JPEG:
        return jpeg_source_open(&request, &job->source, error);
    default:
        return bad_data(error, "%s is not a TIFF, PNG or JPEG file%s", input.name,
                        format == FORMAT_HIC ? " but a HIC file"
                                             : "; GDAL and ImageMagick convert other formats");
    }
}

/* Windows are whole tiles of the output, and no smaller than those of the input. */
static window_iterator plan_windows(const encode_job *job) {
    const source *input = &job->source;
    const uint32_t side = hic_writer_tile_size(job->writer);
    return iterate_windows(full_window_of(input->image), divide_up(input->tile_width, side) * side,
                           divide_up(input->tile_height, side) * side,
                           pixel_nbytes_of(input->image));
}

static hic_status encode_window(encode_job *job, hic_window window, hic_error *error) {
    const source *input = &job->source;
    const uint32_t mask_count = hic_image_mask_count(input->image);
    const bool has_object = job->settings->object_input != NULL;
    if (!has_object && input->is_absent && input->is_absent(input->reader, window))
        return check_interrupt(error);

    HIC_STRUCT(hic_write_request, request);
    request.window = window;
    request.samples = interleaved(job->samples, window.width, hic_image_band_count(input->image),
                                  hic_sample_nbytes(hic_image_sample_type(input->image)));
    if (mask_count)
        request.masks = interleaved(job->masks, window.width, mask_count, 1);
    TRY(input->read(input->reader, window, job->samples, job->masks, error));
    if (has_object)
        TRY(object_mask_read(&job->object, window, &request.object, error));
    return hic_writer_write(job->writer, &request, error);
}

static bool is_given(const arguments *given, const char *option_name) {
    for (const setting *one = given->settings; one->value; one++)
        if (one->option && strcmp(one->option->name, option_name) == 0)
            return true;
    return false;
}

/* For a user who has not chosen whether a palette may grow. */
static hic_status look_after_styles(encode_job *job, hic_error *error) {
    const hic_image *image = job->source.image;
    if (!is_stream(job->output) && host_would_break_style(job->output, image, job->options)) {
        warning("%s %s", job->output, HOST_PALETTE_IS_KEPT);
        return hic_options_set(job->options, "OVERVIEW_PALETTE", "KEEP", error);
    }
    if (host_extends_palette(image, job->options))
        *job->settings->has_extended_palette = true;
    return HIC_OK;
}

static hic_status encode(encode_job *job, uint32_t thread_count, hic_error *error) {
    const encode_settings *settings = job->settings;
    TRY(check_outputs(job, error));
    TRY(open_source(job, error));
    TRY(copy_options(settings->given, thread_count, &job->options, error));
    if (!is_given(settings->given, "OVERVIEW_PALETTE"))
        TRY(look_after_styles(job, error));
    TRY(remove_approximate_statistics(job->source.image, error));
    const hic_image *image = job->source.image;
    hic_defer_interrupts();
    TRY(create_hic(job->output, image, job->options, &job->writer, error));
    if (job->source.jpeg.read)
        TRY(hic_writer_use_jpeg(job->writer, &job->source.jpeg, error));

    window_iterator windows = plan_windows(job);
    if (settings->object_input)
        TRY(object_mask_open(&job->object, settings->object_input, &windows, job->output, error));
    job->samples = allocate_window(&windows, pixel_nbytes_of(image));
    job->masks = allocate_window(&windows, hic_image_mask_count(image));
    if (!job->samples || !job->masks)
        return no_memory(error);
    while (next_window(&windows))
        TRY(encode_window(job, windows.window, error));
    TRY(finish_hic(job->output, job->writer, error));
    return settings->object_output
               ? object_mask_write(settings->object_output, job->writer, image, error)
               : HIC_OK;
}

static hic_status convert(const void *settings, const conversion *files, hic_error *error) {
    encode_job job = {.settings = settings, .input = files->input, .output = files->output};
    const hic_status status = encode(&job, files->thread_count, error);
    hic_writer_free(job.writer);
    hic_options_free(job.options);
    object_mask_close(&job.object);
    if (job.source.close)
        job.source.close(job.source.reader);
    free(job.samples);
    free(job.masks);
    return status;
}

static hic_status run(const arguments *given, hic_error *error) {
    static const char *const extensions[] = {".tif", ".tiff", ".png", ".jpg", ".jpeg", NULL};
    atomic_bool has_extended_palette = false;
    encode_settings settings = {.given = given,
                                .has_extended_palette = &has_extended_palette,
                                .object_input = hic_options_file(given->options, "OBJECT_MASK"),
                                .object_output =
                                    hic_options_file(given->options, "OBJECT_MASK_OUTPUT")};
    const char *page = given->values[FLAG_PAGE], *folder = given->values[FLAG_OUTPUT_DIR];
    if (page && (!parse_whole_numbers(page, &settings.page, 1) || settings.page == 0))
        return usage_error(error, "--page must be a whole number from 1 on, not '%s'", page);
    if (is_batch(given, folder) &&
        (settings.object_output || (settings.object_input && is_stream(settings.object_input))))
        return usage_error(error, "--object-mask-output and --object-mask - need a single input");
    double thread_count = 0;
    (void)hic_options_number(given->options, "NUM_THREADS", &thread_count);
    const converter how = {.input_extensions = extensions,
                           .output_extension = ".hic",
                           .output_folder = folder,
                           .is_recursive = given->values[FLAG_RECURSIVE] != NULL,
                           .thread_count = (uint32_t)thread_count,
                           .convert = convert,
                           .settings = &settings};
    const hic_status status = run_conversions(given, &how, error);
    if (has_extended_palette && is_batch(given, folder) && !progress_is_hidden())
        warning("averaging adds blended colours to palettes, which earlier QGIS layers and styles "
                "lack: add these maps as new layers, or use --overview-palette keep");
    return status;
}

static bool takes_option(const hic_option_info *option) {
    (void)option;
    return true;
}

const command encode_command = {
    .name = "encode",
    .operand_names = "IN [OUT.hic] | IN...",
    .summary = "Convert TIFF, PNG and JPEG files to HIC",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .flags = {[FLAG_OUTPUT_DIR] = OUTPUT_DIR_FLAG,
              [FLAG_RECURSIVE] = RECURSIVE_FLAG,
              [FLAG_FORCE] = FORCE_FLAG,
              [FLAG_PAGE] = {"page", "N",
                             .help = "The page of a TIFF, counted from 1. Default: 1."}},
    .takes_option = takes_option,
    .run = run,
};
