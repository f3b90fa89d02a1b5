#define _DEFAULT_SOURCE /* NOLINT: the name by which glibc offers madvise and mincore */
#include "base/platform/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <unistd.h>

/* From the second size on, a buffer is sure to hold a whole huge page. */
enum { MIN_NBYTES = 128 << 10, HUGE_NBYTES = 2 * HIC_HUGE_PAGE_NBYTES };

#if defined(__linux__) && defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)
static bool is_turned_off(void) {
    const char *setting = getenv("HIC_HUGE_PAGES");
    return setting && (!strcasecmp(setting, "NO") || !strcasecmp(setting, "OFF") ||
                       !strcasecmp(setting, "FALSE") || !strcmp(setting, "0"));
}

void hic_expect_filling(void *start, size_t nbytes) {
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
}
#else
void hic_expect_filling(void *start, size_t nbytes) { (void)start, (void)nbytes; }
#endif

void *hic_allocate_to_fill(size_t nbytes) {
    void *data = NULL;
    if (posix_memalign(&data, HIC_HUGE_PAGE_NBYTES, nbytes) != 0)
        return NULL;
    hic_expect_filling(data, nbytes);
    return data;
}

void *hic_map_file(int file, uint64_t nbytes) {
    errno = ENOMEM;
    void *mapping = nbytes == (size_t)nbytes
                        ? mmap(NULL, (size_t)nbytes, PROT_READ, MAP_SHARED, file, 0)
                        : MAP_FAILED;
    return mapping == MAP_FAILED ? NULL : mapping;
}

void hic_unmap_file(void *mapping, uint64_t nbytes) { munmap(mapping, (size_t)nbytes); }

bool hic_drop_mapped_pages(int file, void *mapping, uint64_t nbytes) {
    /* Mapping the file over itself is POSIX's only way; posix_madvise may do nothing. */
    return mmap(mapping, (size_t)nbytes, PROT_READ, MAP_SHARED | MAP_FIXED, file, 0) != MAP_FAILED;
}
