#include "base/platform/windows/win32.h"

#include <errno.h>
#include <io.h>
#include <stdlib.h>
#include <wchar.h>

static int errno_for(DWORD code) {
    switch (code) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_INVALID_NAME:
    case ERROR_BAD_PATHNAME:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
        return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_NETWORK_ACCESS_DENIED:
        return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
        return EBUSY;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        return EEXIST;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return ENOSPC;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY:
    case ERROR_COMMITMENT_LIMIT:
        return ENOMEM;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
    case ERROR_PIPE_NOT_CONNECTED:
        return EPIPE;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    case ERROR_NO_UNICODE_TRANSLATION:
        return EILSEQ;
    case ERROR_TOO_MANY_OPEN_FILES:
        return EMFILE;
    case ERROR_FILE_TOO_LARGE:
        return EFBIG;
    case ERROR_WRITE_PROTECT:
        return EROFS;
    case ERROR_DIRECTORY:
        return ENOTDIR;
    case ERROR_INVALID_HANDLE:
        return EBADF;
    default:
        return EIO;
    }
}

bool hic_win32_check(bool result) {
    if (!result)
        errno = errno_for(GetLastError());
    return result;
}

wchar_t *hic_win32_widen(const char *text) {
    const int count = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, NULL, 0);
    wchar_t *wide = hic_win32_check(count > 0) ? malloc((size_t)count * sizeof *wide) : NULL;
    if (wide)
        MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, count);
    return wide;
}

char *hic_win32_narrow(const wchar_t *text) {
    const int nbytes = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *narrow = hic_win32_check(nbytes > 0) ? malloc((size_t)nbytes) : NULL;
    if (narrow)
        WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, nbytes, NULL, NULL);
    return narrow;
}

/* `full` is absolute, and has room before it for the prefix. Gives where the result starts. */
static wchar_t *add_long_prefix(wchar_t *full) {
    const bool is_on_share = wcsncmp(full, L"\\\\", 2) == 0;
    if (is_on_share && (full[2] == L'?' || full[2] == L'.'))
        return full;
    const wchar_t *prefix = is_on_share ? L"\\\\?\\UNC" : L"\\\\?\\";
    return wmemcpy(full + is_on_share - wcslen(prefix), prefix, wcslen(prefix));
}

wchar_t *hic_win32_path(const char *path) {
    /* A folder's path must leave room for a name of 8.3 characters. */
    enum { MAX_PLAIN_COUNT = MAX_PATH - 12, PREFIX_COUNT = 8 };
    wchar_t *given = hic_win32_widen(path);
    const DWORD count = given ? GetFullPathNameW(given, 0, NULL, NULL) : 0;
    if (count < MAX_PLAIN_COUNT)
        return given;
    wchar_t *room = calloc(PREFIX_COUNT + count, sizeof *room);
    if (room) {
        GetFullPathNameW(given, count, room + PREFIX_COUNT, NULL);
        const wchar_t *start = add_long_prefix(room + PREFIX_COUNT);
        wmemmove(room, start, wcslen(start) + 1);
    }
    free(given);
    return room;
}

HANDLE hic_win32_open(const char *path, DWORD access, DWORD disposition, DWORD flags) {
    wchar_t *wide = hic_win32_path(path);
    if (!wide)
        return INVALID_HANDLE_VALUE;
    /* The second flag lets a folder be opened too. */
    HANDLE handle =
        CreateFileW(wide, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                    disposition, flags | FILE_FLAG_BACKUP_SEMANTICS, NULL);
    hic_win32_check(handle != INVALID_HANDLE_VALUE);
    free(wide);
    return handle;
}

/* NOLINTNEXTLINE(performance-no-int-to-ptr): the C library gives a handle as an integer */
HANDLE hic_win32_handle_of(int file) { return (HANDLE)_get_osfhandle(file); }
