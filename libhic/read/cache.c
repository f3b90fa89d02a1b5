#include "read/cache.h"

#include <stdlib.h>
#include <string.h>

#include "base/platform/threads.h"
#include "base/sizes.h"

/* Few enough to search one by one for the oldest. */
enum { MAX_EXTENTS = 4096, MAX_FILES = 1024 };

typedef struct extent {
    uint64_t file_id, last_use;
    hic_range range;
} extent;

typedef struct known_file {
    char *path;
    hic_file_version version;
    uint64_t id, last_use;
} known_file;

struct hic_cache {
    hic_mutex lock;
    hic_condition transfer_ended;
    size_t limit_nbytes, nbytes, extent_count, file_count;
    uint64_t clock;
    hic_transfer *transfers;
    extent extents[MAX_EXTENTS]; /* by file and offset; they never overlap */
    known_file files[MAX_FILES];
};

hic_status hic_cache_new(size_t limit_nbytes, hic_cache **cache, hic_error *error) {
    *cache = calloc(1, sizeof **cache);
    if (!*cache)
        return hic_no_memory(error);
    (*cache)->lock = (hic_mutex)HIC_MUTEX_INIT;
    (*cache)->transfer_ended = (hic_condition)HIC_CONDITION_INIT;
    (*cache)->limit_nbytes = limit_nbytes;
    return HIC_OK;
}

void hic_cache_free(hic_cache *cache) {
    if (!cache)
        return;
    for (size_t i = 0; i < cache->extent_count; i++)
        free(cache->extents[i].range.data);
    for (size_t i = 0; i < cache->file_count; i++)
        free(cache->files[i].path);
    hic_condition_destroy(&cache->transfer_ended);
    hic_mutex_destroy(&cache->lock);
    free(cache);
}

void hic_cache_lock(hic_cache *cache) { hic_mutex_lock(&cache->lock); }
void hic_cache_unlock(hic_cache *cache) { hic_mutex_unlock(&cache->lock); }
size_t hic_cache_limit_nbytes(const hic_cache *cache) { return cache->limit_nbytes; }

static bool is_same_version(hic_file_version a, hic_file_version b) {
    return a.nbytes == b.nbytes && a.header_hash == b.header_hash && a.modified == b.modified;
}

uint64_t hic_cache_file_id(hic_cache *cache, const char *path, hic_file_version version) {
    const uint64_t now = ++cache->clock;
    known_file *oldest = cache->files;
    for (known_file *file = cache->files; file < cache->files + cache->file_count; file++) {
        if (is_same_version(file->version, version) && strcmp(file->path, path) == 0) {
            file->last_use = now;
            return file->id;
        }
        if (file->last_use < oldest->last_use)
            oldest = file;
    }
    char *copy = strdup(path);
    if (copy) {
        known_file *file =
            cache->file_count < MAX_FILES ? &cache->files[cache->file_count++] : oldest;
        free(file->path);
        *file = (known_file){copy, version, now, now};
    }
    return now;
}

/* The first extent that ends after the offset, or that belongs to a later file. */
static size_t search(const hic_cache *cache, uint64_t file_id, uint64_t offset) {
    size_t low = 0, high = cache->extent_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const extent *at = &cache->extents[middle];
        if (at->file_id < file_id || (at->file_id == file_id && hic_range_end(at->range) <= offset))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* What a range shares with the extent that search found, or with a later one. */
static hic_range overlap_at(const hic_cache *cache, size_t at, uint64_t file_id, hic_range range) {
    if (at == cache->extent_count || cache->extents[at].file_id != file_id ||
        cache->extents[at].range.offset >= hic_range_end(range))
        return (hic_range){hic_range_end(range), 0, NULL};
    const hic_range kept = cache->extents[at].range;
    const uint64_t start = HIC_MAX(kept.offset, range.offset);
    return (hic_range){start, (size_t)(HIC_MIN(hic_range_end(kept), hic_range_end(range)) - start),
                       (uint8_t *)kept.data + (start - kept.offset)};
}

size_t hic_cache_kept_nbytes(const hic_cache *cache, uint64_t file_id, hic_range range) {
    size_t nbytes = 0;
    for (size_t at = search(cache, file_id, range.offset);; at++) {
        const hic_range kept = overlap_at(cache, at, file_id, range);
        if (!kept.nbytes)
            return nbytes;
        nbytes += kept.nbytes;
    }
}

hic_range hic_cache_first_gap(const hic_cache *cache, uint64_t file_id, hic_range range) {
    uint64_t start = range.offset;
    for (size_t at = search(cache, file_id, start);; at++) {
        const hic_range kept = overlap_at(cache, at, file_id, range);
        if (kept.offset > start || !kept.nbytes)
            return (hic_range){start, (size_t)(kept.offset - start), NULL};
        start = hic_range_end(kept);
    }
}

void hic_cache_get(hic_cache *cache, uint64_t file_id, hic_range range) {
    for (size_t at = search(cache, file_id, range.offset);; at++) {
        const hic_range kept = overlap_at(cache, at, file_id, range);
        if (!kept.nbytes)
            return;
        memcpy((uint8_t *)range.data + (kept.offset - range.offset), kept.data, kept.nbytes);
        cache->extents[at].last_use = ++cache->clock;
    }
}

static void drop_oldest(hic_cache *cache) {
    extent *oldest = cache->extents, *end = cache->extents + cache->extent_count--;
    for (extent *at = oldest; at < end; at++)
        if (at->last_use < oldest->last_use)
            oldest = at;
    free(oldest->range.data);
    oldest->range.data = NULL;
    cache->nbytes -= oldest->range.nbytes;
    memmove(oldest, oldest + 1, (size_t)(end - oldest - 1) * sizeof *oldest);
}

static void insert(hic_cache *cache, uint64_t file_id, hic_range gap, const void *data) {
    if (!gap.nbytes || gap.nbytes > cache->limit_nbytes)
        return;
    while (cache->extent_count == MAX_EXTENTS || gap.nbytes > cache->limit_nbytes - cache->nbytes)
        drop_oldest(cache);
    gap.data = malloc(gap.nbytes);
    if (!gap.data)
        return;
    memcpy(gap.data, data, gap.nbytes);
    const size_t at = search(cache, file_id, gap.offset);
    memmove(&cache->extents[at + 1], &cache->extents[at],
            (cache->extent_count++ - at) * sizeof(extent));
    cache->extents[at] = (extent){file_id, ++cache->clock, gap};
    cache->nbytes += gap.nbytes;
}

void hic_cache_put(hic_cache *cache, uint64_t file_id, hic_range range) {
    for (hic_range rest = range; rest.nbytes;) {
        const hic_range gap = hic_cache_first_gap(cache, file_id, rest);
        insert(cache, file_id, gap, (const uint8_t *)range.data + (gap.offset - range.offset));
        rest = hic_range_after(range, gap);
    }
}

static bool do_overlap(const hic_transfer *a, const hic_transfer *b) {
    for (size_t i = 0, k = 0; a->file_id == b->file_id && i < a->count && k < b->count;) {
        if (hic_range_end(a->ranges[i]) <= b->ranges[k].offset)
            i++;
        else if (hic_range_end(b->ranges[k]) <= a->ranges[i].offset)
            k++;
        else
            return true;
    }
    return false;
}

bool hic_cache_begin_transfer(hic_cache *cache, hic_transfer *transfer) {
    for (const hic_transfer *other = cache->transfers; other; other = other->next)
        if (do_overlap(transfer, other)) {
            hic_condition_wait(&cache->transfer_ended, &cache->lock);
            return false;
        }
    transfer->next = cache->transfers;
    cache->transfers = transfer;
    return true;
}

void hic_cache_end_transfer(hic_cache *cache, hic_transfer *transfer) {
    hic_transfer **link = &cache->transfers;
    while (*link != transfer)
        link = &(*link)->next;
    *link = transfer->next;
    hic_condition_broadcast(&cache->transfer_ended);
}
