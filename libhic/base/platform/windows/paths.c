#include "base/platform/paths.h"

#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/platform/windows/win32.h"

const char hic_path_separator[] = "\\";

const char *hic_base_name(const char *path) {
    const char *name = path[0] && path[1] == ':' ? path + 2 : path;
    for (const char *at = name; *at; at++)
        if (*at == '\\' || *at == '/')
            name = at + 1;
    return name;
}

/* Messages show the result, so it loses the prefix of long paths. */
static char *narrow_without_prefix(wchar_t *path) {
    if (wcsncmp(path, L"\\\\?\\UNC\\", 8) == 0) {
        path[6] = L'\\';
        return hic_win32_narrow(path + 6);
    }
    return hic_win32_narrow(wcsncmp(path, L"\\\\?\\", 4) == 0 && path[5] == L':' ? path + 4 : path);
}

char *hic_resolve_path(const char *path) {
    enum { MAX_COUNT = 1 << 15 };
    HANDLE handle = hic_win32_open(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0);
    if (handle == INVALID_HANDLE_VALUE)
        return NULL;
    wchar_t *given = hic_win32_path(path), *found = calloc(MAX_COUNT, sizeof *found);
    /* Some virtual drives cannot name an open file. */
    const bool is_found = given && found &&
                          hic_win32_check(GetFinalPathNameByHandleW(handle, found, MAX_COUNT, 0) ||
                                          GetFullPathNameW(given, MAX_COUNT, found, NULL));
    char *resolved = is_found ? narrow_without_prefix(found) : NULL;
    free(given);
    free(found);
    CloseHandle(handle);
    return resolved;
}

int hic_compare_paths(const char *path, const char *other) {
    wchar_t *first = hic_win32_widen(path), *second = hic_win32_widen(other);
    const int order = first && second
                          ? CompareStringOrdinal(first, -1, second, -1, TRUE) - CSTR_EQUAL
                          : strcmp(path, other);
    free(first);
    free(second);
    return order;
}

char *hic_temporary_folder(void) {
    wchar_t folder[MAX_PATH + 2];
    const DWORD count = GetTempPathW(ARRAYSIZE(folder), folder);
    return hic_win32_narrow(count > 0 && count < ARRAYSIZE(folder) ? folder : L".");
}
