#define _DEFAULT_SOURCE /* NOLINT: the name by which glibc offers madvise and mincore */

#include "base/pages.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

void hic_map_ahead(void *start, size_t nbytes) {
#ifdef MADV_POPULATE_WRITE
    enum { FEWEST_PAGES = 32 };
    const size_t page_nbytes = (size_t)sysconf(_SC_PAGESIZE);
    const size_t page_count = nbytes / page_nbytes;
    if (page_count < FEWEST_PAGES)
        return;
    uint8_t *first = (uint8_t *)start + -(uintptr_t)start % page_nbytes;
    /* The last page is the last that other threads would have come to. */
    unsigned char residence = 0;
    if (mincore(first + (page_count - 2) * page_nbytes, 1, &residence) == 0 && !(residence & 1))
        madvise(first, (page_count - 1) * page_nbytes, MADV_POPULATE_WRITE);
#else
    (void)start;
    (void)nbytes;
#endif
}
