/* Large buffers, and files mapped into memory. */
#ifndef HIC_BASE_PLATFORM_MEMORY_H
#define HIC_BASE_PLATFORM_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { HIC_HUGE_PAGE_NBYTES = 2 << 20 };

/*
 * Readies a buffer that is about to be filled, unless it has been used before. A fault
 * for each small page can take longer than decoding a map, and threads wait on each
 * other's faults. The content does not change.
 */
void hic_expect_filling(void *start, size_t nbytes);
/* As malloc, for such a buffer. It starts on a huge page where the system has them. */
void *hic_allocate_to_fill(size_t nbytes);

/* The start of an open file, to be read; or NULL with errno set. The file may then be closed. */
void *hic_map_file(int file, uint64_t nbytes);
/* The same for all of a regular file that is not empty. */
void *hic_map_path(const char *path, size_t *nbytes);
void hic_unmap_file(void *mapping, uint64_t nbytes);
/* Gives back the memory that reading through the mapping has taken. Sets errno on failure. */
bool hic_drop_mapped_pages(int file, void *mapping, uint64_t nbytes);

#ifdef __cplusplus
}
#endif

#endif
