#include "base/platform/files.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/platform/paths.h"
#include "base/platform/windows/win32.h"

/* A share can refuse more in one call. */
enum { MAX_STEP_NBYTES = 16 << 20 };

static DWORD step_of(size_t nbytes) {
    return nbytes < MAX_STEP_NBYTES ? (DWORD)nbytes : MAX_STEP_NBYTES;
}

static uint64_t join_halves(DWORD high, DWORD low) { return (uint64_t)high << 32 | low; }

/* ---- Asking about files ---- */

static bool status_of_handle(HANDLE handle, hic_file_status *status) {
    enum { TICKS_PER_SECOND = 10000000, NANOSECONDS_PER_TICK = 100 };
    const DWORD type = GetFileType(handle);
    *status = (hic_file_status){.kind = HIC_FILE_DEVICE};
    if (type == FILE_TYPE_CHAR || type == FILE_TYPE_PIPE)
        return true;
    BY_HANDLE_FILE_INFORMATION facts;
    if (!hic_win32_check(GetFileInformationByHandle(handle, &facts)))
        return false;
    const uint64_t ticks =
        join_halves(facts.ftLastWriteTime.dwHighDateTime, facts.ftLastWriteTime.dwLowDateTime);
    *status = (hic_file_status){
        .kind =
            facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? HIC_FILE_FOLDER : HIC_FILE_REGULAR,
        .device = facts.dwVolumeSerialNumber,
        .inode = join_halves(facts.nFileIndexHigh, facts.nFileIndexLow),
        .nbytes = join_halves(facts.nFileSizeHigh, facts.nFileSizeLow),
        .modified_seconds = (int64_t)(ticks / TICKS_PER_SECOND),
        .modified_nanoseconds = (int64_t)(ticks % TICKS_PER_SECOND * NANOSECONDS_PER_TICK)};
    return true;
}

bool hic_status_of_file(int file, hic_file_status *status) {
    return status_of_handle(hic_win32_handle_of(file), status);
}

bool hic_status_of_path(const char *path, hic_file_status *status) {
    HANDLE handle = hic_win32_open(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0);
    if (handle == INVALID_HANDLE_VALUE)
        return false;
    const bool is_known = status_of_handle(handle, status);
    CloseHandle(handle);
    return is_known;
}

bool hic_may_write(const char *path) {
    /* For a folder, this is the right to add a file. */
    HANDLE handle = hic_win32_open(path, FILE_WRITE_DATA, OPEN_EXISTING, 0);
    if (handle != INVALID_HANDLE_VALUE)
        return CloseHandle(handle);
    /* Where a folder cannot be opened so, making the file will tell. */
    const int cause = errno;
    hic_file_status status;
    const bool is_folder = hic_status_of_path(path, &status) && status.kind == HIC_FILE_FOLDER;
    errno = cause;
    return is_folder;
}

/* ---- Opening and closing ---- */

static int open_file(const char *path, DWORD access, DWORD disposition, DWORD flags) {
    HANDLE handle = hic_win32_open(path, access, disposition, flags);
    if (handle == INVALID_HANDLE_VALUE)
        return -1;
    const int file = _open_osfhandle((intptr_t)handle, _O_BINARY | _O_NOINHERIT);
    if (file < 0)
        CloseHandle(handle);
    return file;
}

int hic_open(const char *path, unsigned flags) {
    return open_file(path, flags & HIC_OPEN_WRITE ? GENERIC_WRITE : GENERIC_READ, OPEN_EXISTING, 0);
}

/* A new file takes its permissions from its folder. */
int hic_create(const char *path, const char *model_path) {
    (void)model_path;
    return open_file(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW, FILE_ATTRIBUTE_NORMAL);
}

/* A name that is most likely free: `folder` may be shared with other machines. */
static char *unused_path_in(const char *folder, const char *purpose) {
    static atomic_uint count;
    LARGE_INTEGER now;
    QueryPerformanceCounter(&now);
    char name[64];
    (void)snprintf(name, sizeof name, ".hic-%s-%lx-%lx-%x", purpose, GetCurrentProcessId(),
                   now.LowPart, count++);
    return hic_path_in_folder(folder, name);
}

int hic_open_nameless(const char *folder) {
    const DWORD flags = FILE_ATTRIBUTE_HIDDEN | FILE_FLAG_DELETE_ON_CLOSE;
    char *path = unused_path_in(folder, "spool");
    const int file = path ? open_file(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW, flags) : -1;
    free(path);
    return file;
}

int hic_duplicate(int file) {
    const int copy = _dup(file);
    if (copy >= 0)
        SetHandleInformation(hic_win32_handle_of(copy), HANDLE_FLAG_INHERIT, 0);
    return copy;
}

bool hic_close(int file) { return _close(file) == 0; }

/* ---- Reading and writing ---- */

/* `position` is NULL for the file's own. */
static ptrdiff_t read_step(int file, OVERLAPPED *position, void *data, size_t nbytes) {
    DWORD count = 0;
    const bool is_read =
        ReadFile(hic_win32_handle_of(file), data, step_of(nbytes), &count, position) ||
        GetLastError() == ERROR_HANDLE_EOF || GetLastError() == ERROR_BROKEN_PIPE;
    errno = 0;
    return hic_win32_check(is_read) ? (ptrdiff_t)count : -1;
}

ptrdiff_t hic_read_some(int file, void *data, size_t nbytes) {
    return read_step(file, NULL, data, nbytes);
}

size_t hic_read_at(int file, uint64_t offset, void *data, size_t nbytes) {
    size_t done = 0;
    while (done < nbytes) {
        OVERLAPPED position = hic_win32_position(offset + done);
        const ptrdiff_t count = read_step(file, &position, (uint8_t *)data + done, nbytes - done);
        if (count <= 0)
            break;
        done += (size_t)count;
    }
    return done;
}

bool hic_write_all(int file, const void *data, size_t nbytes) {
    DWORD count;
    for (size_t done = 0; done < nbytes; done += count) {
        errno = 0;
        if (!hic_win32_check(WriteFile(hic_win32_handle_of(file), (const uint8_t *)data + done,
                                       step_of(nbytes - done), &count, NULL)) ||
            count == 0)
            return false;
    }
    return true;
}

bool hic_write_at(int file, uint64_t offset, const void *data, size_t nbytes) {
    const LARGE_INTEGER position = {.QuadPart = (LONGLONG)offset};
    return hic_win32_check(
               SetFilePointerEx(hic_win32_handle_of(file), position, NULL, FILE_BEGIN)) &&
           hic_write_all(file, data, nbytes);
}

bool hic_sync(int file) { return hic_win32_check(FlushFileBuffers(hic_win32_handle_of(file))); }

/* ---- Renaming ---- */

/* Fails where anyone has a file of the new name open. */
static bool move(const char *from, const char *to) {
    wchar_t *wide_from = hic_win32_path(from), *wide_to = wide_from ? hic_win32_path(to) : NULL;
    const bool is_moved =
        wide_to && hic_win32_check(MoveFileExW(wide_from, wide_to,
                                               MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH));
    free(wide_from);
    free(wide_to);
    return is_moved;
}

/* NTFS can do this since Windows 10, version 1607. Older headers lack the names. */
static bool move_over_open_file(const char *from, const char *to) {
    enum { FILE_RENAME_INFO_EX = 22, REPLACE_IF_EXISTS = 1, POSIX_SEMANTICS = 2 };
    char *resolved = hic_resolve_path(to);
    wchar_t *name = resolved ? hic_win32_path(resolved) : NULL;
    const size_t name_nbytes = name ? wcslen(name) * sizeof *name : 0;
    FILE_RENAME_INFO *request = name ? calloc(1, sizeof *request + name_nbytes) : NULL;
    HANDLE handle = request ? hic_win32_open(from, DELETE, OPEN_EXISTING, FILE_FLAG_WRITE_THROUGH)
                            : INVALID_HANDLE_VALUE;
    bool is_moved = false;
    if (handle != INVALID_HANDLE_VALUE) {
        memcpy(request, &(DWORD){REPLACE_IF_EXISTS | POSIX_SEMANTICS}, sizeof(DWORD));
        request->FileNameLength = (DWORD)name_nbytes;
        memcpy((char *)request + offsetof(FILE_RENAME_INFO, FileName), name,
               name_nbytes + sizeof *name);
        is_moved =
            SetFileInformationByHandle(handle, (FILE_INFO_BY_HANDLE_CLASS)FILE_RENAME_INFO_EX,
                                       request, (DWORD)(sizeof *request + name_nbytes));
        CloseHandle(handle);
    }
    free(request);
    free(name);
    free(resolved);
    return is_moved;
}

/* Elsewhere an open file can only be moved aside, which leaves its name free for a moment. */
static bool move_in_two_steps(const char *from, const char *to) {
    char *folder = hic_folder_of(to);
    char *aside = folder ? unused_path_in(folder, "old") : NULL;
    const bool is_aside = aside && move(to, aside);
    const bool is_moved = is_aside && move(from, to);
    const int cause = errno;
    if (is_moved)
        hic_remove_file(aside);
    else if (is_aside)
        move(aside, to);
    free(aside);
    free(folder);
    errno = cause;
    return is_moved;
}

bool hic_replace_unopened_file(const char *new_path, const char *path) {
    return move(new_path, path);
}

static bool try_to_replace(const char *from, const char *to) {
    if (move(from, to))
        return true;
    const int cause = errno;
    hic_file_status older;
    if ((cause == EACCES || cause == EBUSY) && hic_status_of_path(to, &older) &&
        older.kind == HIC_FILE_REGULAR)
        return move_over_open_file(from, to) || move_in_two_steps(from, to);
    errno = cause;
    return false;
}

bool hic_replace_file(const char *new_path, const char *path) {
    /* Virus scanners and indexers hold a new file for a moment, and let nobody rename it. */
    enum { ATTEMPT_COUNT = 20, PAUSE_MILLISECONDS = 50 };
    for (int attempt = 1; !try_to_replace(new_path, path); attempt++) {
        if (errno != EBUSY || attempt == ATTEMPT_COUNT)
            return false;
        Sleep(PAUSE_MILLISECONDS);
    }
    return true;
}

static bool remove_with(BOOL(WINAPI *remover)(LPCWSTR), const char *path) {
    wchar_t *wide = hic_win32_path(path);
    const bool is_removed = wide && hic_win32_check(remover(wide));
    free(wide);
    return is_removed;
}

bool hic_remove_file(const char *path) { return remove_with(DeleteFileW, path); }

/* ---- Folders ---- */

bool hic_make_folder(const char *path) {
    wchar_t *wide = hic_win32_path(path);
    const bool is_made = wide && hic_win32_check(CreateDirectoryW(wide, NULL));
    free(wide);
    return is_made;
}

bool hic_remove_folder(const char *path) { return remove_with(RemoveDirectoryW, path); }

static bool take_entry(const wchar_t *wide_name, hic_name_fn take, void *context) {
    if (wcscmp(wide_name, L".") == 0 || wcscmp(wide_name, L"..") == 0)
        return true;
    char *name = hic_win32_narrow(wide_name);
    const bool goes_on = name && take(context, name);
    free(name);
    return goes_on;
}

bool hic_list_folder(const char *folder, hic_name_fn take, void *context) {
    char *pattern = hic_path_in_folder(folder, "*");
    wchar_t *wide = pattern ? hic_win32_path(pattern) : NULL;
    free(pattern);
    if (!wide)
        return false;
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(wide, &entry);
    /* The empty root of a drive has not even ".". */
    bool goes_on =
        hic_win32_check(search != INVALID_HANDLE_VALUE || GetLastError() == ERROR_FILE_NOT_FOUND);
    free(wide);
    if (search == INVALID_HANDLE_VALUE)
        return goes_on;
    do
        goes_on = take_entry(entry.cFileName, take, context);
    while (goes_on && FindNextFileW(search, &entry));
    goes_on = goes_on && hic_win32_check(GetLastError() == ERROR_NO_MORE_FILES);
    FindClose(search);
    return goes_on;
}
