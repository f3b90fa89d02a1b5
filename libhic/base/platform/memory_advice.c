#define _DEFAULT_SOURCE /* NOLINT: the name by which glibc offers madvise and mincore */
#include "base/platform/memory_advice.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <unistd.h>

/* From the second size on, a buffer is sure to hold a whole huge page. */
enum { MIN_NBYTES = 128 << 10, HUGE_NBYTES = 2 * HIC_HUGE_PAGE_NBYTES };

static inline bool is_turned_off(void) {
    const char *setting = getenv("HIC_HUGE_PAGES");
    return setting && (!strcasecmp(setting, "NO") || !strcasecmp(setting, "OFF") ||
                       !strcasecmp(setting, "FALSE") || !strcmp(setting, "0"));
}

void hic_expect_filling(void *start, size_t nbytes) {
#if defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)
    if (nbytes < MIN_NBYTES || is_turned_off())
        return;
    /* Whole pages, so that a mapping of malloc's stays in one piece and can still grow. */
    const size_t page_nbytes = (size_t)sysconf(_SC_PAGESIZE);
    const size_t indent = (uintptr_t)start % page_nbytes;
    uint8_t *first = (uint8_t *)start - indent;
    const size_t last = (indent + nbytes - 1) / page_nbytes * page_nbytes;

    /* The allocator may have written to the last page, so the one before it tells. */
    unsigned char residence = 0;
    if (mincore(first + last - page_nbytes, 1, &residence) == 0 && !(residence & 1))
        madvise(first, last + 1, nbytes >= HUGE_NBYTES ? MADV_HUGEPAGE : MADV_POPULATE_WRITE);
#else
    (void)start;
    (void)nbytes;
#endif
}
