/* Hints to the kernel about memory. */
#ifndef HIC_BASE_PAGES_H
#define HIC_BASE_PAGES_H

#include <stddef.h>

/*
 * Maps the pages of a large, fresh buffer that is about to be written all over.
 * One call costs far less than a fault for each page, and those faults are a third
 * of the time that it takes to read a map. The content does not change.
 */
void hic_map_ahead(void *start, size_t nbytes);

#endif
