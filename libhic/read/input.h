/* The bytes of an open file, fetched in merged ranges and kept for a while. Safe between threads.
 */
#ifndef HIC_READ_INPUT_H
#define HIC_READ_INPUT_H

#include <pthread.h>

#include "base/bytes.h"
#include "base/error.h"
#include "base/platform/file_lock.h"

/* The first fetch is as large as GDAL's first HTTP request, and is kept for good. */
enum { HIC_HEAD_NBYTES = 16 << 10, HIC_CACHED_RANGES = 256 };

typedef struct hic_input {
    hic_reader_settings settings; /* its path is the name for messages */
    int file;                     /* -1 where the caller reads, or gave the data */
    hic_file_identity identity;   /* of `file`, when it was opened */
    int update_lock;              /* negative until hic_input_lock */
    pthread_mutex_t lock;
    hic_range head;
    hic_range cached[HIC_CACHED_RANGES]; /* the most recently used first */
    size_t cached_count, cached_nbytes;
} hic_input;

/* Close the input after a failure too. */
hic_status hic_input_open(hic_input *input, const hic_reader_settings *settings, hic_error *error);
void hic_input_close(hic_input *input);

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

#endif
