/* Hints to the kernel about memory. */
#ifndef HIC_BASE_PLATFORM_MEMORY_ADVICE_H
#define HIC_BASE_PLATFORM_MEMORY_ADVICE_H

#include <stddef.h>

enum { HIC_HUGE_PAGE_NBYTES = 2 << 20 };

/*
 * Readies a buffer that is about to be filled, unless it has been used before. A fault
 * for each small page can take longer than decoding a map, and threads wait on each
 * other's faults. The content does not change.
 */
void hic_expect_filling(void *start, size_t nbytes);

#endif
