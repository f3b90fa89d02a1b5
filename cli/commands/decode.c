#include "commands/batch.h"
#include "commands/hic_files.h"
#include "files/output.h"
#include "files/paths.h"
#include "formats/png_writer.h"
#include "geo/derived_metadata.h"
#include "host_common/folder_listing.h"
#include "host_common/metadata.h"
#include "libhic/base/platform/files.h"
#include "libhic/base/platform/text.h"
#include "sidecars/sidecars.h"
#include "support/errors.h"
#include "support/interrupts.h"
#include "support/text.h"
#include "tiff/writer.h"

enum {
    FLAG_OUTPUT_DIR,
    FLAG_RECURSIVE,
    FLAG_FORCE,
    FLAG_FORMAT,
    FLAG_LEVEL,
    FLAG_WINDOW,
    FLAG_COMPRESS,
    FLAG_SALVAGE,
    FLAG_THREADS
};

typedef struct decode_settings {
    const arguments *given;
    file_format format; /* FORMAT_UNKNOWN to go by the output's name */
    uint16_t compression;
} decode_settings;

typedef struct decode_job {
    const char *input, *output;
    bool salvages, is_forced;
    file_format format;
    hic_reader *reader;
    uint32_t level;
    hic_window window; /* in that level's pixels */
    hic_image *image;  /* of the output */
    uint64_t lost_pixel_count;
} decode_job;

static void name_loss(void *user, hic_window lost, const hic_error *cause) {
    decode_job *job = user;
    job->lost_pixel_count += (uint64_t)lost.width * lost.height;
    warning("lost the window %u,%u,%u,%u: %s", lost.x, lost.y, lost.width, lost.height,
            cause->message);
}

/* A tile's masks are lost with its samples, and have been named with them. */
static void ignore_loss(void *user, hic_window lost, const hic_error *cause) {
    (void)user, (void)lost, (void)cause;
}

static hic_status read_window(void *user, hic_window window, hic_buffer samples, hic_buffer masks,
                              hic_error *error) {
    decode_job *job = user;
    HIC_STRUCT(hic_read_request, request);
    request.level = job->level;
    request.window = (hic_window){job->window.x + window.x, job->window.y + window.y, window.width,
                                  window.height};
    request.samples = samples;
    request.masks = masks;
    if (job->salvages)
        request.damage = samples.data ? name_loss : ignore_loss;
    request.user = job;
    return hic_reader_read(job->reader, &request, error);
}

static hic_status parse_window(const char *text, const hic_level_info *level, hic_window *window,
                               hic_error *error) {
    uint32_t numbers[4] = {0, 0, level->width, level->height};
    if (text && !parse_whole_numbers(text, numbers, COUNT_OF(numbers)))
        return usage_error(error, "--window must be four whole numbers X,Y,WIDTH,HEIGHT, not '%s'",
                           text);
    *window = (hic_window){numbers[0], numbers[1], numbers[2], numbers[3]};
    if (!window->width || !window->height || (uint64_t)window->x + window->width > level->width ||
        (uint64_t)window->y + window->height > level->height)
        return usage_error(error,
                           "--window %s is empty or reaches outside the level's %u x %u pixels",
                           text, level->width, level->height);
    return HIC_OK;
}

static hic_status choose_window(decode_job *job, const arguments *given, hic_error *error) {
    const char *level_text = given->values[FLAG_LEVEL];
    const uint32_t level_count = file_info_of(job->reader).level_count;
    if (level_text &&
        (!parse_whole_numbers(level_text, &job->level, 1) || job->level >= level_count))
        return level_count == 1
                   ? usage_error(error, "--level must be 0, as %s is one tile and has no overviews",
                                 job->input)
                   : usage_error(error, "--level must be from 0 to %u for %s, not '%s'",
                                 level_count - 1, job->input, level_text);
    HIC_STRUCT(hic_level_info, level);
    TRY(hic_reader_level(job->reader, job->level, &level, error));
    TRY(parse_window(given->values[FLAG_WINDOW], &level, &job->window, error));

    return derive_metadata(hic_reader_image(job->reader), job->window.width, job->window.height,
                           host_level_grid(job->level, job->window), &job->image, error);
}

static hic_status choose_format(decode_job *job, const decode_settings *settings,
                                hic_error *error) {
    static const char *const others[] = {".hic", ".jpg", ".jpeg", ".webp", ".gif", NULL};
    job->format = settings->format;
    if (job->format == FORMAT_UNKNOWN && has_any_extension(job->output, others))
        return usage_error(error,
                           "decode writes TIFF or PNG, but %s is the name of another format; "
                           "--output-dir makes every name an input",
                           job->output);
    if (job->format == FORMAT_UNKNOWN)
        job->format = has_extension(job->output, ".png") ? FORMAT_PNG : FORMAT_TIFF;
    if (job->format == FORMAT_PNG && settings->given->values[FLAG_COMPRESS])
        return usage_error(error, "--compress applies to TIFF, not to PNG");
    return HIC_OK;
}

static hic_status check_name(const decode_job *job, bool is_default, hic_error *error) {
    if (is_default && !job->is_forced && hic_is_regular_file(job->output))
        return usage_error(error, "%s exists, and may be the original: --force replaces it",
                           job->output);
    return check_replacement(job->output, job->format, job->is_forced, error);
}

static hic_status decode(decode_job *job, const decode_settings *settings, const conversion *files,
                         hic_error *error) {
    TRY(check_output(job->output, job->input, error));
    TRY(choose_format(job, settings, error));
    TRY(check_name(job, files->has_default_name, error));
    TRY(open_hic_on_threads(job->input, files->thread_count, &job->reader, error));
    sidecars_warn_of_edits(job->input);
    TRY(choose_window(job, settings->given, error));
    if (job->level == 0)
        TRY(hic_image_remove_blends(job->image, error));
    const hic_file_info info = file_info_of(job->reader);
    if (info.is_lossy || job->salvages)
        TRY(remove_statistics(job->image, error));

    hic_defer_interrupts();
    const raster source = {job->image, read_window, job, info.tile_size,
                           info.is_lossy || job->level > 0 || job->salvages};
    TRY(job->format == FORMAT_PNG ? png_file_write(job->output, &source, job->is_forced, error)
                                  : tiff_write(job->output, &source, settings->compression, error));
    if (job->lost_pixel_count)
        return bad_data(error, "%s is written, but %llu of its %llu pixels are lost%s",
                        output_name(job->output), (unsigned long long)job->lost_pixel_count,
                        (unsigned long long)job->window.width * job->window.height,
                        coarser_level_advice(job->reader, job->level));
    return HIC_OK;
}

static hic_status convert(const void *user, const conversion *files, hic_error *error) {
    const decode_settings *settings = user;
    decode_job job = {.input = files->input,
                      .output = files->output,
                      .salvages = settings->given->values[FLAG_SALVAGE] != NULL,
                      .is_forced = settings->given->values[FLAG_FORCE] != NULL};
    const hic_status status = decode(&job, settings, files, error);
    hic_image_free(job.image);
    hic_reader_close(job.reader);
    return status;
}

static hic_status parse_format(const char *name, file_format *format, hic_error *error) {
    if (strcasecmp(name, "png") == 0)
        *format = FORMAT_PNG;
    else if (strcasecmp(name, "tiff") == 0 || strcasecmp(name, "tif") == 0)
        *format = FORMAT_TIFF;
    else
        return usage_error(error, "--format must be tiff or png, not '%s'", name);
    return HIC_OK;
}

static hic_status run(const arguments *given, hic_error *error) {
    static const char *const extensions[] = {".hic", NULL};
    decode_settings settings = {.given = given, .compression = COMPRESSION_ADOBE_DEFLATE};
    if (given->values[FLAG_COMPRESS])
        TRY(tiff_compression_named(given->values[FLAG_COMPRESS], &settings.compression, error));
    if (given->values[FLAG_FORMAT])
        TRY(parse_format(given->values[FLAG_FORMAT], &settings.format, error));
    converter how = {.input_extensions = extensions,
                     .output_extension = settings.format == FORMAT_PNG ? ".png" : ".tif",
                     .output_folder = given->values[FLAG_OUTPUT_DIR],
                     .is_recursive = given->values[FLAG_RECURSIVE] != NULL,
                     .convert = convert,
                     .settings = &settings};
    const char *threads = given->values[FLAG_THREADS];
    if (threads && strcasecmp(threads, "ALL_CPUS") != 0 &&
        (!parse_whole_numbers(threads, &how.thread_count, 1) || !how.thread_count))
        return usage_error(
            error, "--num-threads must be ALL_CPUS or a whole number from 1 on, not '%s'", threads);
    return run_conversions(given, &how, error);
}

static const char *const formats[] = {"tiff", "png", NULL};
static const char *const compressions[] = {"none", "deflate", "lzw", "zstd", NULL};

const command decode_command = {
    .name = "decode",
    .operand_names = "IN.hic [OUT] | IN.hic...",
    .summary = "Convert HIC files to TIFF or PNG",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .flags =
        {[FLAG_OUTPUT_DIR] = OUTPUT_DIR_FLAG,
         [FLAG_RECURSIVE] = RECURSIVE_FLAG,
         [FLAG_FORCE] = FORCE_FLAG,
         [FLAG_FORMAT] = {"format", "NAME",
                          .help = "The output's format: tiff or png. Default: png for a name that "
                                  "ends in .png, else tiff.",
                          .choices = formats},
         [FLAG_LEVEL] = {"level", "N",
                         .help = "The level of the pyramid: 0 is the full size, and each next one "
                                 "half the last. Default: 0."},
         [FLAG_WINDOW] = {"window", "X,Y,WIDTH,HEIGHT",
                          .help = "The part to decode, in the level's pixels. Default: all."},
         [FLAG_COMPRESS] = {"compress", "NAME",
                            .help = "The TIFF's compression: none, deflate, lzw or zstd. Default: "
                                    "deflate.",
                            .choices = compressions},
         [FLAG_SALVAGE] = {"salvage", NULL,
                           .help = "Go on past damaged tiles: name each, write nodata or 0 in its "
                                   "place, and exit with status 1."},
         [FLAG_THREADS] = {"num-threads", "N", .help = "Threads that decode. Default: ALL_CPUS."}},
    .run = run,
};
