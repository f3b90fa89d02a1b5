#include "commands/command.h"

#include "commands/hic_files.h"
#include "support/errors.h"
#include "support/progress.h"
#include "support/text.h"
#include "support/window_iterator.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { FLAG_RECURSIVE };

typedef struct verify_job {
    hic_reader *reader;
    uint32_t level;
    uint64_t damaged_count;
} verify_job;

static void name_damage(void *user, hic_window lost, const hic_error *cause) {
    verify_job *job = user;
    job->damaged_count++;
    char line[sizeof cause->message + 128];
    (void)snprintf(line, sizeof line, "%s; level %u, window %u,%u,%u,%u", cause->message,
                   job->level, lost.x, lost.y, lost.width, lost.height);
    print_error(line);
}

/* Whether the index, which may be damaged too, says that there is nothing to decode. */
static bool is_empty(const verify_job *job, hic_window window, uint32_t side) {
    if (hic_image_mask_count(hic_reader_image(job->reader)))
        return false;
    for (uint32_t x = 0; x < window.width; x += side) {
        HIC_STRUCT(hic_tile_info, tile);
        if (hic_reader_tile(job->reader, job->level, (window.x + x) / side, window.y / side, &tile,
                            NULL) != HIC_OK ||
            strcmp(tile.method, "ABSENT") != 0)
            return false;
    }
    return true;
}

static hic_status check_level(verify_job *job, const hic_level_info *level, hic_error *error) {
    const hic_image *image = hic_reader_image(job->reader);
    const uint32_t side = level->tile_span, mask_count = hic_image_mask_count(image);
    window_iterator windows = iterate_windows((hic_window){0, 0, level->width, level->height}, side,
                                              side, pixel_nbytes_of(image));
    HIC_STRUCT(hic_read_request, request);
    request.level = job->level;
    request.samples.data = allocate_window(&windows, pixel_nbytes_of(image));
    request.masks.data = mask_count ? allocate_window(&windows, mask_count) : NULL;
    request.damage = name_damage;
    request.user = job;

    const bool has_memory = request.samples.data && (request.masks.data || !mask_count);
    hic_status status = has_memory ? HIC_OK : no_memory(error);
    while (status == HIC_OK && next_window(&windows)) {
        request.window = windows.window;
        if (!is_empty(job, windows.window, side))
            status = hic_reader_read(job->reader, &request, error);
        progress_show(NULL, fraction_iterated(&windows));
    }
    free(request.samples.data);
    free(request.masks.data);
    return status;
}

static hic_status check_file(verify_job *job, const char *path, hic_error *error) {
    const hic_file_info info = file_info_of(job->reader);
    for (job->level = 0; job->level < info.level_count; job->level++) {
        HIC_STRUCT(hic_level_info, level);
        TRY(hic_reader_level(job->reader, job->level, &level, error));
        /* The levels between lie in the same tiles, and are decoded on the way to this one. */
        if (level.tile_span == info.tile_size)
            TRY(check_level(job, &level, error));
    }
    if (info.actual_nbytes < info.expected_nbytes)
        return bad_data(error,
                        "%s is cut short: it has %" PRIu64 " of its %" PRIu64
                        " bytes; tiles lost: %" PRIu64 "%s",
                        path, info.actual_nbytes, info.expected_nbytes, job->damaged_count,
                        coarser_level_advice(job->reader, 0));
    if (job->damaged_count)
        return bad_data(error, "%s is damaged; tiles lost: %" PRIu64, path, job->damaged_count);
    if (info.actual_nbytes > info.expected_nbytes)
        warning("%s has %" PRIu64 " stray bytes after its end", path,
                info.actual_nbytes - info.expected_nbytes);
    progress_erase();
    print_safely(stdout, path);
    printf(": OK\n");
    return HIC_OK;
}

static hic_status verify(const arguments *given, size_t index, hic_error *error) {
    const char *path = given->operands.names[index];
    verify_job job = {0};
    TRY(open_hic(path, &job.reader, error));
    const hic_status status = check_file(&job, path, error);
    hic_reader_close(job.reader);
    return status;
}

static hic_status run(const arguments *given, hic_error *error) {
    return run_on_each_operand(given, given->values[FLAG_RECURSIVE] != NULL, verify, error);
}

const command verify_command = {
    .name = "verify",
    .operand_names = "FILE.hic...",
    .summary = "Decode every tile; name the damaged ones",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .flags = {[FLAG_RECURSIVE] = RECURSIVE_FLAG},
    .run = run,
};
