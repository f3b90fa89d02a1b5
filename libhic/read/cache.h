/*
 * Byte ranges of files, kept up to a limit. The one used longest ago goes first.
 * Call these with the lock held.
 */
#ifndef HIC_READ_CACHE_H
#define HIC_READ_CACHE_H

#include "base/error.h"

static inline uint64_t hic_range_end(hic_range range) { return range.offset + range.nbytes; }

static inline bool hic_range_holds(hic_range outer, hic_range inner) {
    return inner.offset >= outer.offset && hic_range_end(inner) <= hic_range_end(outer);
}

/* What follows a part of a range. */
static inline hic_range hic_range_after(hic_range range, hic_range part) {
    return (hic_range){hic_range_end(part), (size_t)(hic_range_end(range) - hic_range_end(part)),
                       NULL};
}

void hic_cache_lock(hic_cache *cache);
void hic_cache_unlock(hic_cache *cache);

/* What tells one version of a file from another. */
typedef struct hic_file_version {
    uint64_t nbytes, header_hash;
    int64_t modified;
} hic_file_version;

/* The number under which a file's ranges are kept. It is never given to another file. */
uint64_t hic_cache_file_id(hic_cache *cache, const char *path, hic_file_version version);

/* How many of the range's bytes are kept. */
size_t hic_cache_kept_nbytes(const hic_cache *cache, uint64_t file_id, hic_range range);
/* The first stretch of the range that is not kept; empty if there is none. */
hic_range hic_cache_first_gap(const hic_cache *cache, uint64_t file_id, hic_range range);

/* Fills a range that is kept whole. */
void hic_cache_get(hic_cache *cache, uint64_t file_id, hic_range range);
/* Running out of memory only means that less is kept. */
void hic_cache_put(hic_cache *cache, uint64_t file_id, hic_range range);

/* Ranges that one reader is fetching, and that others wait for. */
typedef struct hic_transfer {
    uint64_t file_id;
    const hic_range *ranges; /* in rising order */
    size_t count;
    struct hic_transfer *next;
} hic_transfer;

/* Returns false, after waiting for some transfer to end, where it overlaps one under way. */
bool hic_cache_begin_transfer(hic_cache *cache, hic_transfer *transfer);
void hic_cache_end_transfer(hic_cache *cache, hic_transfer *transfer);

size_t hic_cache_limit_nbytes(const hic_cache *cache); /* needs no lock */

#endif
