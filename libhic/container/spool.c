#include "container/spool.h"

#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "base/pages.h"
#include "base/sizes.h"

/* Writing the file holds up the other threads, so it is done little and often. */
enum { SPILL_NBYTES = 256 << 10 };
enum { SMALL_NBYTES = 4 << 20 };

hic_spool hic_spool_in(const char *directory) {
    return (hic_spool){.directory = directory, .memory_limit_nbytes = 32 << 20, .file = -1};
}

void hic_spool_free(hic_spool *spool) {
    if (spool->file >= 0)
        close(spool->file);
    hic_bytes_free(&spool->tail);
}

static hic_status spill(hic_spool *spool, hic_error *error) {
    if (spool->file < 0)
        spool->file = hic_open_nameless(spool->directory);
    if (spool->file < 0 || !hic_write_all(spool->file, spool->tail.data, spool->tail.nbytes))
        return hic_io_failed(error, "write a temporary file in", spool->directory);
    spool->file_nbytes += spool->tail.nbytes;
    spool->tail.nbytes = 0;
    spool->memory_limit_nbytes = HIC_MIN(spool->memory_limit_nbytes, (size_t)SPILL_NBYTES);
    return HIC_OK;
}

hic_status hic_spool_append(hic_spool *spool, const void *data, size_t nbytes, hic_error *error) {
    if (spool->tail.nbytes + nbytes > spool->memory_limit_nbytes)
        HIC_TRY(spill(spool, error));
    /* Past a small file's worth, all the memory is taken at once, so that its pages can be huge. */
    const size_t room_nbytes = spool->memory_limit_nbytes - spool->tail.nbytes;
    if (spool->tail.nbytes > SMALL_NBYTES && spool->tail.capacity < spool->memory_limit_nbytes &&
        hic_bytes_reserve(&spool->tail, room_nbytes))
        hic_expect_filling(spool->tail.data, spool->memory_limit_nbytes);
    hic_put_bytes(&spool->tail, data, nbytes);
    return spool->tail.failed ? hic_no_memory(error) : HIC_OK;
}

hic_status hic_spool_read(const hic_spool *spool, uint64_t offset, void *data, size_t nbytes,
                          hic_error *error) {
    const size_t filed_nbytes =
        offset < spool->file_nbytes ? (size_t)HIC_MIN(nbytes, spool->file_nbytes - offset) : 0;
    if (!hic_read_all(spool->file, offset, data, filed_nbytes))
        return hic_io_failed(error, "read a temporary file in", spool->directory);
    if (nbytes > filed_nbytes)
        memcpy((uint8_t *)data + filed_nbytes,
               spool->tail.data + (offset + filed_nbytes - spool->file_nbytes),
               nbytes - filed_nbytes);
    return HIC_OK;
}
