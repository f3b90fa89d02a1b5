#include "commands/command.h"

#include "commands/hic_files.h"
#include "geo/derived_metadata.h"
#include "geo/sidecars.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/interrupts.h"
#include "support/text.h"
#include "tiff/writer.h"

#include <strings.h>

enum { FLAG_LEVEL, FLAG_WINDOW, FLAG_COMPRESS, FLAG_SALVAGE, FLAG_THREADS };

typedef struct decode_job {
    const char *input, *output;
    bool salvages;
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

/* As in GDAL, every level has the same extent. */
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

    const hic_image *whole = hic_reader_image(job->reader);
    hic_pixel_grid grid = {.pixel_width = (double)hic_image_width(whole) / level.width,
                           .pixel_height = (double)hic_image_height(whole) / level.height};
    grid.column = job->window.x * grid.pixel_width;
    grid.row = job->window.y * grid.pixel_height;
    return derive_metadata(whole, job->window.width, job->window.height, grid, &job->image, error);
}

static hic_status open_input(decode_job *job, const char *threads, hic_error *error) {
    uint32_t thread_count = 0;
    if (threads && strcasecmp(threads, "ALL_CPUS") != 0 &&
        (!parse_whole_numbers(threads, &thread_count, 1) || !thread_count))
        return usage_error(
            error, "--num-threads must be ALL_CPUS or a whole number from 1 on, not '%s'", threads);
    TRY(open_hic_on_threads(job->input, thread_count, &job->reader, error));
    sidecars_warn_of_edits(job->input);
    return HIC_OK;
}

static hic_status check_name(const decode_job *job, hic_error *error) {
    static const char *const others[] = {".hic", ".png", ".jpg", ".jpeg", ".webp", ".gif"};
    TRY(check_output(job->output, job->input, error));
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (has_extension(job->output, others[i]))
            return usage_error(error, "decode writes TIFF, but %s is the name of another format",
                               job->output);
    return HIC_OK;
}

static hic_status decode(decode_job *job, const arguments *given, hic_error *error) {
    uint16_t compression = COMPRESSION_ADOBE_DEFLATE;
    if (given->values[FLAG_COMPRESS])
        TRY(tiff_compression_named(given->values[FLAG_COMPRESS], &compression, error));
    TRY(check_name(job, error));
    TRY(open_input(job, given->values[FLAG_THREADS], error));
    TRY(choose_window(job, given, error));
    const hic_file_info info = file_info_of(job->reader);
    if (info.is_lossy || job->salvages)
        TRY(remove_statistics(job->image, error));

    defer_interrupts();
    const raster source = {job->image, read_window, job, info.tile_size,
                           info.is_lossy || job->level > 0 || job->salvages};
    TRY(tiff_write(job->output, &source, compression, error));
    if (job->lost_pixel_count)
        return bad_data(error, "%s is written, but %llu of its %llu pixels are lost%s", job->output,
                        (unsigned long long)job->lost_pixel_count,
                        (unsigned long long)job->window.width * job->window.height,
                        coarser_level_advice(job->reader, job->level));
    return HIC_OK;
}

static hic_status run(const arguments *given, hic_error *error) {
    decode_job job = {.input = given->operands[0],
                      .output = given->operands[1],
                      .salvages = given->values[FLAG_SALVAGE] != NULL};
    const hic_status status = decode(&job, given, error);
    hic_image_free(job.image);
    hic_reader_close(job.reader);
    return status;
}

const command decode_command = {
    .name = "decode",
    .operand_names = "IN.hic OUT.tif",
    .summary = "Convert a HIC file to TIFF",
    .min_operands = 2,
    .max_operands = 2,
    .flags = {[FLAG_LEVEL] = {"level", "N",
                              "The level of the pyramid: 0 is the full size, and each next one "
                              "half the last. Default: 0."},
              [FLAG_WINDOW] = {"window", "X,Y,WIDTH,HEIGHT",
                               "The part to decode, in the level's pixels. Default: all."},
              [FLAG_COMPRESS] = {"compress", "NAME",
                                 "The TIFF's compression: none, deflate, lzw or zstd. Default: "
                                 "deflate."},
              [FLAG_SALVAGE] = {"salvage", NULL,
                                "Go on past damaged tiles: name each, write nodata or 0 in its "
                                "place, and exit with status 1."},
              [FLAG_THREADS] = {"num-threads", "N", "Threads that decode. Default: ALL_CPUS."}},
    .run = run,
};
