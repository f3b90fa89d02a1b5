/* POSIX files. A failure leaves its cause in errno, or 0 there for an early end. */
#ifndef HIC_BASE_PLATFORM_FILES_H
#define HIC_BASE_PLATFORM_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool hic_write_all(int file, const void *data, size_t nbytes);
bool hic_read_all(int file, uint64_t offset, void *data, size_t nbytes);

/* A file that vanishes when it is closed, however the process ends. -1 on failure. */
int hic_open_nameless(const char *directory);

/* These two give a string to free, or NULL when out of memory. */
char *hic_directory_of(const char *path);
char *hic_join_text(const char *start, const char *end);

#endif
