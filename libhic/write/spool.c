#include "write/spool.h"

#include <stdlib.h>
#include <string.h>

#include "base/platform/files.h"
#include "base/platform/memory.h"
#include "base/sizes.h"

/* Writing the file holds up the other threads, so it is done little and often. */
enum { SPILL_NBYTES = 256 << 10 };
/* Up to here malloc tends to have memory that was used before, which is cheaper than any other. */
enum { SMALL_NBYTES = 4 << 20 };

hic_spool hic_spool_in(const char *directory) {
    return (hic_spool){.directory = directory, .memory_limit_nbytes = 32 << 20, .file = -1};
}

void hic_spool_free(hic_spool *spool) {
    if (spool->file >= 0)
        hic_close(spool->file);
    hic_bytes_free(&spool->head);
    hic_bytes_free(&spool->tail);
}

static hic_status spill(hic_spool *spool, hic_error *error) {
    if (spool->file < 0)
        spool->file = hic_open_nameless(spool->directory);
    if (spool->file < 0 ||
        !hic_write_at(spool->file, spool->file_nbytes, spool->tail.data, spool->tail.nbytes))
        return hic_io_failed(error, "write a temporary file in", spool->directory);
    spool->file_nbytes += spool->tail.nbytes;
    spool->tail.nbytes = 0;
    return HIC_OK;
}

/* The other threads wait for each page fault here. If this fails, the bytes grow in place. */
static void move_to_huge_pages(hic_bytes *bytes, size_t capacity) {
    void *data = hic_allocate_to_fill(capacity);
    if (!data)
        return;
    memcpy(data, bytes->data, bytes->nbytes);
    free(bytes->data);
    bytes->data = data;
    bytes->capacity = capacity;
}

hic_status hic_spool_append(hic_spool *spool, const void *data, size_t nbytes, hic_error *error) {
    const size_t limit_nbytes = spool->memory_limit_nbytes;
    hic_bytes *end = &spool->tail;
    if (spool->file < 0 && spool->head.nbytes + nbytes <= limit_nbytes) {
        end = &spool->head;
        if (end->nbytes > (spool->expects_much ? 0 : SMALL_NBYTES) && end->capacity < limit_nbytes)
            move_to_huge_pages(end, limit_nbytes);
    } else if (spool->file < 0 || end->nbytes + nbytes > SPILL_NBYTES) {
        HIC_TRY(spill(spool, error));
    }
    hic_put_bytes(end, data, nbytes);
    return end->failed ? hic_no_memory(error) : HIC_OK;
}

/* How many of `nbytes` from `offset` on lie before `end`. */
static size_t count_before(uint64_t end, uint64_t offset, size_t nbytes) {
    return offset < end ? (size_t)HIC_MIN(nbytes, end - offset) : 0;
}

hic_status hic_spool_read(const hic_spool *spool, uint64_t offset, void *data, size_t nbytes,
                          hic_error *error) {
    const uint64_t file_start = spool->head.nbytes, tail_start = file_start + spool->file_nbytes;
    const size_t to_file = count_before(file_start, offset, nbytes);
    const size_t to_tail = count_before(tail_start, offset, nbytes);
    uint8_t *out = data;
    if (to_file)
        memcpy(out, spool->head.data + offset, to_file);
    const size_t in_file = to_tail - to_file;
    if (in_file &&
        hic_read_at(spool->file, offset + to_file - file_start, out + to_file, in_file) < in_file)
        return hic_io_failed(error, "read a temporary file in", spool->directory);
    if (nbytes > to_tail)
        memcpy(out + to_tail, spool->tail.data + (offset + to_tail - tail_start), nbytes - to_tail);
    return HIC_OK;
}
