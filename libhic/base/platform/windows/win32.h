/* What the files of the Windows side share. A failure leaves its cause in errno. */
#ifndef HIC_BASE_PLATFORM_WINDOWS_WIN32_H
#define HIC_BASE_PLATFORM_WINDOWS_WIN32_H

#include <stdbool.h>
#include <stdint.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* Gives `result` back. Where it is false, errno gets the cause that GetLastError has. */
bool hic_win32_check(bool result);

/* Between UTF-8 and UTF-16. Each result is to be freed, and is NULL on failure. */
wchar_t *hic_win32_widen(const char *text);
char *hic_win32_narrow(const wchar_t *text);
/* Widens a path into the form that lifts the limit of 260 characters, where it needs that. */
wchar_t *hic_win32_path(const char *path);

/* As CreateFile. Others may do anything with the file meanwhile, as on POSIX. */
HANDLE hic_win32_open(const char *path, DWORD access, DWORD disposition, DWORD flags);
HANDLE hic_win32_handle_of(int file);

static inline OVERLAPPED hic_win32_position(uint64_t offset) {
    OVERLAPPED position = {0};
    position.Offset = (DWORD)offset;
    position.OffsetHigh = (DWORD)(offset >> 32);
    return position;
}

#endif
