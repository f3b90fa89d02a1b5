/*
 * The bytes of an open file, fetched in merged ranges and kept for a while. Safe between threads.
 */
#ifndef HIC_READ_INPUT_H
#define HIC_READ_INPUT_H

#include "base/bytes.h"
#include "base/error.h"
#include "base/platform/files.h"
#include "base/platform/threads.h"
#include "format/checksum.h"
#include "read/cache.h"

/* The first fetch is as large as GDAL's first HTTP request, and is kept for good. */
enum { HIC_HEAD_NBYTES = 16 << 10 };
/* So many bytes take no longer than a request's round trip on most links. */
enum { HIC_CHEAP_NBYTES = 256 << 10 };

typedef struct hic_input {
    hic_reader_settings settings; /* its path is the name for messages */
    int file;                     /* -1 where the caller reads, or gave the data */
    hic_file_status status;       /* of `file`, when it was opened */
    int update_lock;              /* negative until hic_input_lock */
    hic_mutex lock;
    hic_range head;

    /* Set by hic_input_identify. */
    hic_cache *cache; /* the shared one, the input's own, or NULL */
    uint64_t file_id;
    hic_range header_checksum;
} hic_input;

/* Close the input after a failure too. */
hic_status hic_input_open(hic_input *input, const hic_reader_settings *settings, hic_error *error);
void hic_input_close(hic_input *input);

/* Starts the cache and the watch for changes. The header's memory outlives every read. */
hic_status hic_input_identify(hic_input *input, hic_range header, hic_error *error);

/* As hic_reader_lock. */
hic_status hic_input_lock(hic_input *input, hic_error *error);

/* Reads one range into its own memory, past the cache. */
hic_status hic_input_read(hic_input *input, hic_range range, hic_error *error);

/*
 * Sorts the ranges, fetches them into `storage`, and points their `data` there.
 * A range that is empty or runs past the end of the file gets NULL.
 */
hic_status hic_input_fetch(hic_input *input, hic_range **ranges, size_t count, hic_bytes *storage,
                           hic_error *error);
/* The same, but where anything has to be fetched, the ranges `ahead` go into the cache with it. */
hic_status hic_input_fetch_ahead(hic_input *input, hic_range **ranges, size_t count,
                                 const hic_range *ahead, size_t ahead_count, hic_bytes *storage,
                                 hic_error *error);

/* How many of a range's bytes are in the cache, which must exist. */
size_t hic_input_kept_nbytes(hic_input *input, hic_range range);

#endif
