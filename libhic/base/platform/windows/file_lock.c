#include "base/platform/file_lock.h"

#include "base/platform/windows/win32.h"

bool hic_try_to_lock_byte(int file, uint64_t offset) {
    OVERLAPPED position = hic_win32_position(offset);
    return LockFileEx(hic_win32_handle_of(file),
                      LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &position) ||
           GetLastError() != ERROR_LOCK_VIOLATION;
}
