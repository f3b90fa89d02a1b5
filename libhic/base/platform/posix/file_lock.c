#define _GNU_SOURCE /* NOLINT: the name by which glibc offers F_OFD_SETLK */
#include "base/platform/file_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#ifndef F_OFD_SETLK
#define F_OFD_SETLK F_SETLK
#endif

bool hic_try_to_lock_byte(int file, uint64_t offset) {
    struct flock range = {
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = (off_t)offset, .l_len = 1};
    return fcntl(file, F_OFD_SETLK, &range) == 0 || (errno != EAGAIN && errno != EACCES);
}
