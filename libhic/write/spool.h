/* Where coded tiles wait for their turn in the file: memory first, then a file without a name. */
#ifndef HIC_WRITE_SPOOL_H
#define HIC_WRITE_SPOOL_H

#include "base/bytes.h"
#include "base/error.h"

/* The caller keeps threads apart. */
typedef struct hic_spool {
    const char *directory;
    size_t memory_limit_nbytes;
    bool expects_much; /* so it takes all its memory at once, rather than growing into it */
    hic_bytes head;    /* the first bytes, which stay in memory */
    int file;          /* -1 until it is needed */
    uint64_t file_nbytes;
    hic_bytes tail; /* what follows the file's bytes */
} hic_spool;

/* `directory` must outlive the spool. */
hic_spool hic_spool_in(const char *directory);
void hic_spool_free(hic_spool *spool);

static inline uint64_t hic_spool_end(const hic_spool *spool) {
    return spool->head.nbytes + spool->file_nbytes + spool->tail.nbytes;
}

hic_status hic_spool_append(hic_spool *spool, const void *data, size_t nbytes, hic_error *error);
hic_status hic_spool_read(const hic_spool *spool, uint64_t offset, void *data, size_t nbytes,
                          hic_error *error);

#endif
