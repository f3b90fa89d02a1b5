#define _GNU_SOURCE /* NOLINT: the name by which glibc offers F_OFD_SETLK */
#include "base/platform/file_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#ifndef F_OFD_SETLK
#define F_OFD_SETLK F_SETLK
#endif

static hic_file_identity identity_of(const struct stat *facts) {
    return (hic_file_identity){facts->st_dev, facts->st_ino, (uint64_t)facts->st_size,
                               facts->st_mtim.tv_sec, facts->st_mtim.tv_nsec};
}

bool hic_identify_file(int file, hic_file_identity *identity) {
    struct stat facts;
    if (fstat(file, &facts) != 0)
        return false;
    *identity = identity_of(&facts);
    return true;
}

bool hic_path_has_identity(const char *path, const hic_file_identity *identity) {
    struct stat facts;
    if (stat(path, &facts) != 0)
        return false;
    const hic_file_identity found = identity_of(&facts);
    return memcmp(&found, identity, sizeof found) == 0;
}

static int try_lock(const char *path, hic_lock_kind kind) {
    const int file = open(path, O_WRONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return HIC_LOCK_FAILED;
    /* Far past any file's end, since on a Windows share a lock keeps readers from its bytes. */
    struct flock range = {
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = ((off_t)1 << 62) + kind, .l_len = 1};
    const bool is_busy =
        fcntl(file, F_OFD_SETLK, &range) != 0 && (errno == EAGAIN || errno == EACCES);
    /* The last holder may have replaced the file since it was opened here. */
    hic_file_identity identity;
    if (!is_busy && hic_identify_file(file, &identity) && hic_path_has_identity(path, &identity))
        return file;
    close(file);
    return HIC_LOCK_BUSY;
}

int hic_lock_path(const char *path, hic_lock_kind kind, unsigned wait_milliseconds) {
    for (unsigned waited = 0;; waited++) {
        const int lock = try_lock(path, kind);
        if (lock != HIC_LOCK_BUSY || waited == wait_milliseconds)
            return lock;
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
}
