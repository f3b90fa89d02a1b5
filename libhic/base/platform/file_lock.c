#include "base/platform/file_lock.h"

#include "base/platform/files.h"
#include "base/platform/threads.h"

static int try_lock(const char *path, hic_lock_kind kind) {
    const int file = hic_open(path, HIC_OPEN_WRITE);
    if (file < 0)
        return HIC_LOCK_FAILED;
    hic_file_status status;
    /* Far past any file's end, since on Windows and its shares a lock keeps readers out. */
    if (hic_try_to_lock_byte(file, (UINT64_C(1) << 62) + kind) &&
        /* The last holder may have replaced the file since it was opened here. */
        hic_status_of_file(file, &status) && hic_path_is_unchanged(path, &status))
        return file;
    hic_close(file);
    return HIC_LOCK_BUSY;
}

int hic_lock_path(const char *path, hic_lock_kind kind, unsigned wait_milliseconds) {
    /* No shorter than Windows' clock tick, to which it rounds each sleep up. */
    enum { PAUSE_MILLISECONDS = 15 };
    for (unsigned waited = 0;; waited += PAUSE_MILLISECONDS) {
        const int lock = try_lock(path, kind);
        if (lock != HIC_LOCK_BUSY || waited >= wait_milliseconds)
            return lock;
        hic_sleep(PAUSE_MILLISECONDS);
    }
}
