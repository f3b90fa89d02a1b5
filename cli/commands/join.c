#include "commands/command.h"

#include "commands/hic_files.h"
#include "commands/join_inputs.h"
#include "files/output.h"
#include "files/paths.h"
#include "geo/derived_metadata.h"
#include "sidecars/sidecars.h"
#include "support/errors.h"
#include "support/interrupts.h"
#include "support/text.h"

#include <string.h>

enum { FLAG_LIST, FLAG_FORCE };

typedef struct join_job {
    const char *output;
    bool is_forced;
    part_list list;
    hic_image *image;
    hic_writer *writer;
} join_job;

static hic_status gather_parts(join_job *job, const arguments *given, hic_error *error) {
    const char *list_path = given->values[FLAG_LIST];
    for (size_t i = 1; i < given->operands.count; i++)
        TRY(parts_add(&job->list, given->operands.names[i], error));
    if (list_path) {
        TRY(check_output(job->output, list_path, error));
        TRY(parts_add_from_file(&job->list, list_path, error));
    }
    for (size_t i = 0; i < job->list.count; i++) {
        TRY(check_output(job->output, job->list.parts[i].path, error));
        sidecars_warn_of_edits(job->list.parts[i].path);
    }
    TRY(check_replacement(job->output, FORMAT_HIC, job->is_forced, error));
    return parts_locate(&job->list, error);
}

/* The mosaic has the metadata, tile size, interleaving and resampling of its top left part. */
static hic_status copy_from_part(join_job *job, const hic_reader *reader, hic_options *options,
                                 hic_error *error) {
    const part *first = &job->list.parts[0];
    const hic_pixel_grid grid = {(double)-first->x, (double)-first->y, 1, 1};
    const hic_file_info info = file_info_of(reader);
    TRY(derive_metadata(hic_reader_image(reader), job->list.width, job->list.height, grid,
                        &job->image, error));
    TRY(hic_image_remove_blends(job->image, error));
    if (info.stores_bands_apart)
        TRY(hic_options_set(options, "INTERLEAVE", "BAND", error));
    TRY(hic_options_set(options, "BLOCKSIZE", format_number(info.tile_size).text, error));
    return hic_options_set(options, "OVERVIEW_RESAMPLING", info.resampling, error);
}

/*
 * Where its name is forgotten, as in `hic join *.hic`, the output is a part. An older mosaic
 * differs from a part in that it covers one. No wildcard gives PART@X,Y, so those need no guard.
 */
static hic_status check_older_output(const join_job *job, hic_error *error) {
    hic_reader *older;
    if (job->is_forced || is_stream(job->output) || job->list.parts[0].has_position ||
        open_hic(job->output, &older, error) != HIC_OK)
        return HIC_OK;
    const bool is_older_mosaic = parts_any_within(&job->list, job->image, hic_reader_image(older));
    hic_reader_close(older);
    return is_older_mosaic
               ? HIC_OK
               : usage_error(
                     error,
                     "the output %s covers none of the parts, so it may be a part itself: name "
                     "the output first, or give --force",
                     job->output);
}

static hic_status start_output(join_job *job, hic_options *options, hic_error *error) {
    hic_reader *reader;
    TRY(open_hic(job->list.parts[0].path, &reader, error));
    const hic_status status = copy_from_part(job, reader, options, error);
    hic_reader_close(reader);
    TRY(status);
    TRY(check_older_output(job, error));
    hic_defer_interrupts();
    return create_hic(job->output, job->image, options, &job->writer, error);
}

static hic_status copy_part(join_job *job, const part *one, hic_error *error) {
    hic_reader *reader;
    TRY(open_hic(one->path, &reader, error));
    const hic_status status = hic_writer_copy_tiles(job->writer, reader, one->x, one->y, error);
    hic_reader_close(reader);
    if (status == HIC_ERROR_ARGUMENT && !strstr(error->message, one->path))
        return fail(error, status, "%s overlaps another part: %s", one->path, error->message);
    return status;
}

static hic_status join(join_job *job, const arguments *given, hic_error *error) {
    TRY(gather_parts(job, given, error));
    TRY(start_output(job, given->options, error));
    for (size_t i = 0; i < job->list.count; i++)
        TRY(copy_part(job, &job->list.parts[i], error));
    return finish_hic(job->output, job->writer, error);
}

static hic_status run(const arguments *given, hic_error *error) {
    join_job job = {.output = given->operands.names[0],
                    .is_forced = given->values[FLAG_FORCE] != NULL};
    const hic_status status = join(&job, given, error);
    hic_writer_free(job.writer);
    hic_image_free(job.image);
    parts_free(&job.list);
    return status;
}

/* Those that bear on the overviews, which are all that joining codes. */
static bool takes_option(const hic_option_info *option) {
    static const char *const names[] = {"METHOD",        "NUM_THREADS",      "VERIFY",
                                        "QUAD_VARIANT",  "BITPLANE_CODER",   "EFFORT",
                                        "COMPATIBILITY", "OVERVIEW_STORAGE", "OVERVIEW_PALETTE"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(option->name, names[i]) == 0)
            return true;
    return false;
}

const command join_command = {
    .name = "join",
    .operand_names = "OUT.hic PART.hic[@X,Y]...",
    .summary = "Put tile-aligned parts together",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .flags = {[FLAG_LIST] = {"list", "FILE",
                             .help =
                                 "Take more parts from this file, one on each line; - is standard "
                                 "input."},
              [FLAG_FORCE] = FORCE_FLAG},
    .takes_option = takes_option,
    .run = run,
};
