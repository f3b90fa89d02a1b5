#include "read/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/platform/files.h"
#include "base/sizes.h"

/* The range lies inside the file. */
static bool read_range(const hic_input *input, const hic_range *range) {
    const uint8_t *data = input->settings.data;
    if (!data)
        return hic_read_all(input->file, range->offset, range->data, range->nbytes);
    memcpy(range->data, data + range->offset, range->nbytes);
    return true;
}

static hic_status read_ranges(hic_input *input, const hic_range *ranges, size_t count,
                              hic_error *error) {
    const hic_reader_settings *settings = &input->settings;
    bool is_read = true;
    errno = 0;
    if (count && settings->read)
        is_read = settings->read(settings->user, ranges, count);
    for (size_t i = 0; i < count && is_read && !settings->read; i++)
        is_read = read_range(input, &ranges[i]);
    return is_read ? HIC_OK : hic_io_failed(error, "read", settings->path);
}

static hic_status open_path(hic_input *input, hic_error *error) {
    const char *path = input->settings.path;
    struct stat facts;
    /* Without O_NONBLOCK a pipe with no writer would hang here. */
    input->file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (input->file < 0 || fstat(input->file, &facts) != 0 ||
        !hic_identify_file(input->file, &input->identity))
        return hic_io_failed(error, "open", path);
    if (!S_ISREG(facts.st_mode))
        return hic_fail(error, HIC_ERROR_IO, "cannot open %s: it is not a regular file", path);
    input->settings.file_nbytes = (uint64_t)facts.st_size;
    return HIC_OK;
}

hic_status hic_input_open(hic_input *input, const hic_reader_settings *settings, hic_error *error) {
    *input = (hic_input){
        .settings = *settings, .file = -1, .update_lock = -1, .lock = PTHREAD_MUTEX_INITIALIZER};
    input->settings.path = strdup(settings->path ? settings->path : "the file");
    input->head.data = malloc(HIC_HEAD_NBYTES);
    if (!input->settings.path || !input->head.data)
        return hic_no_memory(error);
    if (!settings->path && !settings->read && !settings->data)
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "a reader needs a path or a read function, or data in memory");
    if (settings->read && settings->data)
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "a reader takes a read function or data in memory, not both");
    if (!settings->read && !settings->data)
        HIC_TRY(open_path(input, error));
    input->head.nbytes = (size_t)HIC_MIN(input->settings.file_nbytes, (uint64_t)HIC_HEAD_NBYTES);
    return read_ranges(input, &input->head, input->head.nbytes > 0, error);
}

void hic_input_close(hic_input *input) {
    if (input->file >= 0)
        close(input->file);
    if (input->update_lock >= 0)
        close(input->update_lock);
    for (size_t i = 0; i < input->cached_count; i++)
        free(input->cached[i].data);
    free(input->head.data);
    free((void *)input->settings.path);
    pthread_mutex_destroy(&input->lock);
}

hic_status hic_input_lock(hic_input *input, hic_error *error) {
    const char *path = input->settings.path;
    if (input->file < 0)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "only a file opened by its path can be locked");
    pthread_mutex_lock(&input->lock);
    if (input->update_lock < 0)
        input->update_lock = hic_lock_path(path, HIC_LOCK_UPDATE, 0);
    const int lock = input->update_lock;
    const int cause = errno;
    pthread_mutex_unlock(&input->lock);
    if (!hic_path_has_identity(path, &input->identity))
        return hic_was_replaced(error, path);
    if (lock == HIC_LOCK_BUSY)
        return hic_fail(error, HIC_ERROR_CONFLICT, "%s is being changed by another writer", path);
    errno = cause;
    return lock < 0 ? hic_io_failed(error, "change", path) : HIC_OK;
}

static bool holds(const hic_range *outer, const hic_range *inner) {
    return inner->offset >= outer->offset &&
           inner->offset + inner->nbytes <= outer->offset + outer->nbytes;
}

static void point_into(hic_range *inner, const hic_range *outer) {
    inner->data = (uint8_t *)outer->data + (inner->offset - outer->offset);
}

/* `at` may be one past the last. */
static void move_to_front(hic_input *input, size_t at, hic_range range) {
    memmove(&input->cached[1], &input->cached[0], at * sizeof range);
    input->cached[0] = range;
}

static const hic_range *find_kept(hic_input *input, const hic_range *range) {
    if (holds(&input->head, range))
        return &input->head;
    for (size_t at = 0; at < input->cached_count; at++)
        if (holds(&input->cached[at], range)) {
            move_to_front(input, at, input->cached[at]);
            return &input->cached[0];
        }
    return NULL;
}

/* Running out of memory only means that nothing is kept. */
static void keep(hic_input *input, const hic_range *range) {
    const size_t limit_nbytes = input->settings.cache_nbytes;
    void *copy = range->nbytes <= limit_nbytes ? malloc(range->nbytes) : NULL;
    if (!copy)
        return;
    while (input->cached_count == HIC_CACHED_RANGES ||
           (input->cached_count && input->cached_nbytes + range->nbytes > limit_nbytes)) {
        const hic_range *oldest = &input->cached[--input->cached_count];
        input->cached_nbytes -= oldest->nbytes;
        free(oldest->data);
    }
    memcpy(copy, range->data, range->nbytes);
    move_to_front(input, input->cached_count++, (hic_range){range->offset, range->nbytes, copy});
    input->cached_nbytes += range->nbytes;
}

static int by_offset(const void *a, const void *b) {
    const uint64_t first = (*(hic_range *const *)a)->offset;
    const uint64_t second = (*(hic_range *const *)b)->offset;
    return (first > second) - (first < second);
}

static bool is_in_file(const hic_input *input, const hic_range *range) {
    const uint64_t file_nbytes = input->settings.file_nbytes;
    return range->nbytes && range->nbytes <= file_nbytes &&
           range->offset <= file_nbytes - range->nbytes;
}

hic_status hic_input_read(hic_input *input, hic_range range, hic_error *error) {
    if (range.nbytes && !is_in_file(input, &range))
        return hic_fail(error, HIC_ERROR_TRUNCATED, "cut short");
    pthread_mutex_lock(&input->lock);
    const hic_status status = read_ranges(input, &range, range.nbytes > 0, error);
    pthread_mutex_unlock(&input->lock);
    return status;
}

/*
 * Points the ranges that are kept at their copies, and merges the others into
 * runs. Returns the bytes that both kinds need.
 */
static size_t plan_runs(hic_input *input, hic_range **ranges, size_t count, hic_range *runs,
                        size_t *run_count) {
    size_t nbytes = 0;
    for (size_t i = 0; i < count; i++) {
        hic_range *range = ranges[i];
        range->data = NULL;
        if (!is_in_file(input, range))
            continue;
        const hic_range *kept = find_kept(input, range);
        hic_range *last = *run_count ? &runs[*run_count - 1] : NULL;
        if (kept) {
            point_into(range, kept);
            nbytes += range->nbytes;
        } else if (last && range->offset <=
                               last->offset + last->nbytes + input->settings.merge_gap_nbytes) {
            nbytes -= last->nbytes;
            last->nbytes = HIC_MAX(last->nbytes, range->offset + range->nbytes - last->offset);
            nbytes += last->nbytes;
        } else {
            runs[(*run_count)++] = *range;
            nbytes += range->nbytes;
        }
    }
    return nbytes;
}

static hic_status fetch_locked(hic_input *input, hic_range **ranges, size_t count, hic_range *runs,
                               hic_bytes *storage, hic_error *error) {
    size_t run_count = 0;
    uint8_t *room = hic_bytes_reserve(storage, plan_runs(input, ranges, count, runs, &run_count));
    if (!room)
        return hic_no_memory(error);
    for (size_t i = 0; i < run_count; i++) {
        runs[i].data = room;
        room += runs[i].nbytes;
    }
    const hic_range *run = runs;
    for (size_t i = 0; i < count; i++) {
        hic_range *range = ranges[i];
        if (range->data) {
            /* Copied, since the cache may drop it while the caller still needs it. */
            range->data = memcpy(room, range->data, range->nbytes);
            room += range->nbytes;
        } else if (is_in_file(input, range)) {
            while (!holds(run, range))
                run++;
            point_into(range, run);
        }
    }
    HIC_TRY(read_ranges(input, runs, run_count, error));
    for (size_t i = 0; i < run_count; i++)
        keep(input, &runs[i]);
    return HIC_OK;
}

hic_status hic_input_fetch(hic_input *input, hic_range **ranges, size_t count, hic_bytes *storage,
                           hic_error *error) {
    if (!count)
        return HIC_OK;
    hic_range *runs = calloc(count, sizeof *runs);
    if (!runs)
        return hic_no_memory(error);
    qsort(ranges, count, sizeof(hic_range *), by_offset);
    pthread_mutex_lock(&input->lock);
    const hic_status status = fetch_locked(input, ranges, count, runs, storage, error);
    pthread_mutex_unlock(&input->lock);
    free(runs);
    return status;
}
