/*
 * Advisory locks between the writers of one file. They belong to the open file, so they also
 * hold between threads, and they end with the process. They are apart from those of flock(1),
 * which a script may hold around us.
 */
#ifndef HIC_BASE_PLATFORM_FILE_LOCK_H
#define HIC_BASE_PLATFORM_FILE_LOCK_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum hic_lock_kind {
    HIC_LOCK_UPDATE, /* held from the first change until the new file is in place */
    HIC_LOCK_RENAME  /* held for the moment of replacing the file */
} hic_lock_kind;

enum { HIC_LOCK_FAILED = -1, HIC_LOCK_BUSY = -2 };

/*
 * Gives a file to close when the lock is to end; or HIC_LOCK_BUSY; or HIC_LOCK_FAILED with errno
 * set. Where the file system has no locks, it succeeds without one.
 */
int hic_lock_path(const char *path, hic_lock_kind kind, unsigned wait_milliseconds);

/* The step of that which differs among systems. False only where another holds the byte. */
bool hic_try_to_lock_byte(int file, uint64_t offset);

#ifdef __cplusplus
}
#endif

#endif
