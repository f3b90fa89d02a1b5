#include "read/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "base/platform/file_lock.h"
#include "base/sizes.h"

/* The range lies inside the file. */
static bool read_range(const hic_input *input, const hic_range *range) {
    const uint8_t *data = input->settings.data;
    if (!data)
        return hic_read_at(input->file, range->offset, range->data, range->nbytes) == range->nbytes;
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

/*
 * A segment's checksum does not tell which file it is from, but the header's does: it covers a
 * digest of the rest. It is read last, so that no change can slip in after it.
 */
static hic_status read_unchanged(hic_input *input, const hic_range *ranges, size_t count,
                                 hic_error *error) {
    HIC_TRY(read_ranges(input, ranges, count, error));
    const hic_range known = input->header_checksum;
    if (!count || !input->settings.on_change || !known.nbytes)
        return HIC_OK;
    uint8_t found[HIC_CHECKSUM_NBYTES];
    HIC_TRY(read_ranges(input, &(hic_range){known.offset, sizeof found, found}, 1, error));
    if (memcmp(found, known.data, sizeof found) == 0)
        return HIC_OK;
    input->settings.on_change(input->settings.user);
    return hic_fail(error, HIC_ERROR_CONFLICT, "%s has changed while it was read: open it again",
                    input->settings.path);
}

static hic_status open_path(hic_input *input, hic_error *error) {
    const char *path = input->settings.path;
    input->file = hic_open(path, HIC_OPEN_READ);
    if (input->file < 0 || !hic_status_of_file(input->file, &input->status))
        return hic_io_failed(error, "open", path);
    if (input->status.kind != HIC_FILE_REGULAR)
        return hic_fail(error, HIC_ERROR_IO, "cannot open %s: it is not a regular file", path);
    input->settings.file_nbytes = input->status.nbytes;
    return HIC_OK;
}

hic_status hic_input_open(hic_input *input, const hic_reader_settings *settings, hic_error *error) {
    *input =
        (hic_input){.settings = *settings, .file = -1, .update_lock = -1, .lock = HIC_MUTEX_INIT};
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
    if (settings->shared_cache && !settings->path)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "a reader that shares a cache needs a path");
    if (!settings->read && !settings->data)
        HIC_TRY(open_path(input, error));
    input->head.nbytes = (size_t)HIC_MIN(input->settings.file_nbytes, (uint64_t)HIC_HEAD_NBYTES);
    return read_ranges(input, &input->head, input->head.nbytes > 0, error);
}

hic_status hic_input_identify(hic_input *input, hic_range header, hic_error *error) {
    const hic_reader_settings *settings = &input->settings;
    const size_t offset = header.nbytes - HIC_CHECKSUM_NBYTES;
    input->header_checksum =
        (hic_range){offset, HIC_CHECKSUM_NBYTES, (uint8_t *)header.data + offset};
    input->cache = settings->shared_cache;
    if (!input->cache)
        return settings->cache_nbytes ? hic_cache_new(settings->cache_nbytes, &input->cache, error)
                                      : HIC_OK;
    const hic_range start = header.nbytes > input->head.nbytes ? header : input->head;
    const hic_file_version version = {settings->file_nbytes, XXH3_64bits(start.data, start.nbytes),
                                      settings->modification_time};
    hic_cache_lock(input->cache);
    input->file_id = hic_cache_file_id(input->cache, settings->path, version);
    hic_cache_unlock(input->cache);
    return HIC_OK;
}

void hic_input_close(hic_input *input) {
    if (input->file >= 0)
        hic_close(input->file);
    if (input->update_lock >= 0)
        hic_close(input->update_lock);
    if (input->cache != input->settings.shared_cache)
        hic_cache_free(input->cache);
    free(input->head.data);
    free((void *)input->settings.path);
    hic_mutex_destroy(&input->lock);
}

hic_status hic_input_lock(hic_input *input, hic_error *error) {
    const char *path = input->settings.path;
    if (input->file < 0)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "only a file opened by its path can be locked");
    hic_mutex_lock(&input->lock);
    if (input->update_lock < 0)
        input->update_lock = hic_lock_path(path, HIC_LOCK_UPDATE, 0);
    const int lock = input->update_lock;
    const int cause = errno;
    hic_mutex_unlock(&input->lock);
    if (!hic_path_is_unchanged(path, &input->status))
        return hic_was_replaced(error, path);
    if (lock == HIC_LOCK_BUSY)
        return hic_fail(error, HIC_ERROR_CONFLICT, "%s is being changed by another writer", path);
    errno = cause;
    return lock < 0 ? hic_io_failed(error, "change", path) : HIC_OK;
}

static bool is_in_file(const hic_input *input, const hic_range *range) {
    const uint64_t file_nbytes = input->settings.file_nbytes;
    return range->nbytes && range->nbytes <= file_nbytes &&
           range->offset <= file_nbytes - range->nbytes;
}

hic_status hic_input_read(hic_input *input, hic_range range, hic_error *error) {
    if (range.nbytes && !is_in_file(input, &range))
        return hic_fail(error, HIC_ERROR_TRUNCATED, "cut short");
    hic_mutex_lock(&input->lock);
    const hic_status status = read_unchanged(input, &range, range.nbytes > 0, error);
    hic_mutex_unlock(&input->lock);
    return status;
}

size_t hic_input_kept_nbytes(hic_input *input, hic_range range) {
    hic_cache_lock(input->cache);
    const size_t nbytes = hic_cache_kept_nbytes(input->cache, input->file_id, range);
    hic_cache_unlock(input->cache);
    return nbytes;
}

/* One call of hic_input_fetch_ahead. */
typedef struct fetch_plan {
    hic_range **ranges;
    size_t count;
    const hic_range *ahead;
    size_t ahead_count;
    hic_bytes list;  /* the memory of `runs` */
    hic_range *runs; /* what is to be read */
    size_t run_count, kept_nbytes;
} fetch_plan;

static bool is_kept(const hic_input *input, hic_range range) {
    return hic_range_holds(input->head, range) ||
           (input->cache && !hic_cache_first_gap(input->cache, input->file_id, range).nbytes);
}

static int by_offset_of_target(const void *a, const void *b) {
    return hic_compare_u64(*(hic_range *const *)a, *(hic_range *const *)b);
}

static bool meets_a_range(const fetch_plan *plan, hic_range gap) {
    for (size_t i = 0; i < plan->count && plan->ranges[i]->offset < hic_range_end(gap); i++)
        if (hic_range_end(*plan->ranges[i]) > gap.offset)
            return gap.nbytes > 0;
    return false;
}

/*
 * Lists what is not kept of the ranges ahead, but for scraps that would be requests of their own.
 * Returns its size.
 */
static size_t list_gaps_ahead(const hic_input *input, fetch_plan *plan) {
    size_t nbytes = 0;
    for (size_t i = 0; i < plan->ahead_count; i++)
        for (hic_range rest = plan->ahead[i]; is_in_file(input, &rest);) {
            const hic_range gap = hic_cache_first_gap(input->cache, input->file_id, rest);
            if (gap.nbytes >= HIC_CHEAP_NBYTES ||
                (meets_a_range(plan, gap) && !hic_range_holds(input->head, gap))) {
                hic_put_bytes(&plan->list, &gap, sizeof gap);
                nbytes += gap.nbytes;
            }
            rest = hic_range_after(rest, gap);
        }
    return nbytes;
}

/* Runs that are more than `gap_nbytes` apart are merged too, while the spare bytes last. */
static void merge_runs(fetch_plan *plan, size_t gap_nbytes, size_t spare_nbytes) {
    hic_range *last = plan->runs;
    for (size_t i = 1; i < plan->run_count; i++) {
        const hic_range run = plan->runs[i];
        const uint64_t end = hic_range_end(*last), gap = HIC_MAX(run.offset, end) - end;
        if (gap > gap_nbytes && gap > spare_nbytes) {
            *++last = run;
            continue;
        }
        spare_nbytes -= gap > gap_nbytes ? (size_t)gap : 0;
        last->nbytes = (size_t)(HIC_MAX(end, hic_range_end(run)) - last->offset);
    }
    plan->run_count = (size_t)(last - plan->runs) + 1;
}

static void plan_runs(const hic_input *input, fetch_plan *plan) {
    plan->list.nbytes = plan->kept_nbytes = plan->run_count = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const hic_range *range = plan->ranges[i];
        if (!is_in_file(input, range))
            continue;
        if (is_kept(input, *range))
            plan->kept_nbytes += range->nbytes;
        else
            hic_put_bytes(&plan->list, range, sizeof *range);
    }
    const size_t ahead_nbytes = plan->list.nbytes ? list_gaps_ahead(input, plan) : 0;
    if (!plan->list.nbytes || plan->list.failed)
        return;
    plan->runs = (hic_range *)plan->list.data;
    plan->run_count = plan->list.nbytes / sizeof *plan->runs;
    if (ahead_nbytes)
        qsort(plan->runs, plan->run_count, sizeof *plan->runs, hic_compare_u64);
    merge_runs(plan, input->settings.merge_gap_nbytes, ahead_nbytes / 8);
}

static void *address_in(hic_range outer, const hic_range *inner) {
    return (uint8_t *)outer.data + (inner->offset - outer.offset);
}

/* Gives the runs and the ranges their memory, and fills the ranges that are kept. */
static bool lay_out(hic_input *input, fetch_plan *plan, hic_bytes *storage) {
    size_t nbytes = plan->kept_nbytes;
    for (size_t i = 0; i < plan->run_count; i++)
        nbytes += plan->runs[i].nbytes;
    uint8_t *room = plan->list.failed ? NULL : hic_bytes_reserve(storage, nbytes);
    if (!room)
        return false;
    for (size_t i = 0; i < plan->run_count; i++) {
        plan->runs[i].data = room;
        room += plan->runs[i].nbytes;
    }
    for (size_t i = 0, run = 0; i < plan->count; i++) {
        hic_range *range = plan->ranges[i];
        if (!is_in_file(input, range)) {
            range->data = NULL;
        } else if (is_kept(input, *range)) {
            /* Copied, since the cache may drop it while the caller still needs it. */
            range->data = room;
            room += range->nbytes;
            if (hic_range_holds(input->head, *range))
                memcpy(range->data, address_in(input->head, range), range->nbytes);
            else
                hic_cache_get(input->cache, input->file_id, *range);
        } else {
            while (!hic_range_holds(plan->runs[run], *range))
                run++;
            range->data = address_in(plan->runs[run], range);
        }
    }
    return true;
}

static hic_status fetch_uncached(hic_input *input, fetch_plan *plan, hic_bytes *storage,
                                 hic_error *error) {
    plan_runs(input, plan);
    return lay_out(input, plan, storage) ? read_unchanged(input, plan->runs, plan->run_count, error)
                                         : hic_no_memory(error);
}

static hic_status fetch_cached(hic_input *input, fetch_plan *plan, hic_bytes *storage,
                               hic_error *error) {
    hic_cache *cache = input->cache;
    hic_transfer transfer;
    hic_cache_lock(cache);
    do {
        plan_runs(input, plan);
        transfer = (hic_transfer){input->file_id, plan->runs, plan->run_count, NULL};
    } while (!hic_cache_begin_transfer(cache, &transfer));
    const bool has_memory = lay_out(input, plan, storage);
    hic_cache_unlock(cache);

    const hic_status status = has_memory ? read_unchanged(input, plan->runs, plan->run_count, error)
                                         : hic_no_memory(error);

    hic_cache_lock(cache);
    for (size_t i = 0; i < plan->run_count && status == HIC_OK; i++)
        hic_cache_put(cache, input->file_id, plan->runs[i]);
    hic_cache_end_transfer(cache, &transfer);
    hic_cache_unlock(cache);
    return status;
}

hic_status hic_input_fetch_ahead(hic_input *input, hic_range **ranges, size_t count,
                                 const hic_range *ahead, size_t ahead_count, hic_bytes *storage,
                                 hic_error *error) {
    if (!count)
        return HIC_OK;
    qsort(ranges, count, sizeof(hic_range *), by_offset_of_target);
    fetch_plan plan = {ranges, count, ahead, ahead_count, .runs = NULL};
    hic_mutex_lock(&input->lock);
    const hic_status status = input->cache ? fetch_cached(input, &plan, storage, error)
                                           : fetch_uncached(input, &plan, storage, error);
    hic_mutex_unlock(&input->lock);
    hic_bytes_free(&plan.list);
    return status;
}

hic_status hic_input_fetch(hic_input *input, hic_range **ranges, size_t count, hic_bytes *storage,
                           hic_error *error) {
    return hic_input_fetch_ahead(input, ranges, count, NULL, 0, storage, error);
}
