#include "base/platform/console.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/platform/paths.h"
#include "base/platform/windows/win32.h"

/* After windows.h, which it needs. */
#include <shellapi.h>

/* ---- Starting, and being interrupted ---- */

static UINT callers_code_page;
static atomic_bool defers_interrupts, is_interrupted;

/* The console outlives the command. */
static void restore_code_page(void) {
    (void)fflush(NULL);
    if (callers_code_page)
        SetConsoleOutputCP(callers_code_page);
}

/* Runs on a thread of its own. */
static BOOL WINAPI note_interrupt(DWORD event) {
    if (!defers_interrupts) {
        SetConsoleOutputCP(callers_code_page);
        return FALSE;
    }
    is_interrupted = true;
    /* Where the window is closing, Windows ends the process as soon as this returns. */
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
        Sleep(INFINITE);
    return TRUE;
}

/* main's arguments have lost what the user's code page lacks. They last as long as the process. */
static char **arguments_in_utf8(void) {
    int count = 0;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    static char **arguments;
    arguments = wide ? calloc((size_t)count + 1, sizeof *arguments) : NULL;
    bool is_whole = arguments != NULL;
    for (int i = 0; is_whole && i < count; i++)
        is_whole = (arguments[i] = hic_win32_narrow(wide[i])) != NULL;
    LocalFree(wide);
    return is_whole ? arguments : NULL;
}

char **hic_console_start(char **argv) {
    (void)argv;
    for (int file = HIC_STANDARD_INPUT; file <= HIC_STANDARD_ERROR; file++)
        _setmode(file, _O_BINARY);
    callers_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    (void)atexit(restore_code_page);
    SetConsoleCtrlHandler(note_interrupt, TRUE);
    return arguments_in_utf8();
}

void hic_defer_interrupts(void) { defers_interrupts = true; }

bool hic_is_interrupted(void) { return is_interrupted; }

void hic_die_if_interrupted(void) {
    if (is_interrupted)
        exit((int)CONTROL_C_EXIT);
}

/* ---- The terminal ---- */

/* Not _isatty, which takes NUL for one. */
bool hic_is_terminal(int file) { return GetConsoleMode(hic_win32_handle_of(file), &(DWORD){0}); }

void hic_lock_stream(FILE *stream) { _lock_file(stream); }
void hic_unlock_stream(FILE *stream) { _unlock_file(stream); }

/* ---- Wildcards ---- */

/* Windows' own matching also tries short names, by which *.tif would take a.tiff. */
static bool matches(const wchar_t *name, const wchar_t *pattern) {
    const wchar_t *after_star = NULL, *starred = NULL;
    while (*name) {
        if (*pattern == L'*') {
            after_star = ++pattern;
            starred = name;
        } else if (*pattern == L'?' ||
                   CompareStringOrdinal(name, 1, pattern, 1, TRUE) == CSTR_EQUAL) {
            name += *pattern++ == L'?' && IS_HIGH_SURROGATE(*name) ? 2 : 1;
        } else if (after_star) {
            pattern = after_star;
            name = ++starred;
        } else {
            return false;
        }
    }
    return pattern[wcsspn(pattern, L"*")] == L'\0';
}

typedef struct expansion {
    const char *pattern;
    wchar_t *name_pattern;
    hic_name_fn take;
    void *context;
} expansion;

static bool take_if_matching(void *context, const char *name) {
    const expansion *work = context;
    /* As in a Unix shell. This also keeps unfinished outputs out. */
    if (name[0] == '.' && work->name_pattern[0] != L'.')
        return true;
    wchar_t *wide = hic_win32_widen(name);
    char *path = hic_path_beside(work->pattern, name);
    const bool goes_on =
        wide && path && (!matches(wide, work->name_pattern) || work->take(work->context, path));
    free(wide);
    free(path);
    return goes_on;
}

bool hic_expand_wildcards(const char *pattern, hic_name_fn take, void *context) {
    if (!strpbrk(hic_base_name(pattern), "*?"))
        return true;
    expansion work = {pattern, hic_win32_widen(hic_base_name(pattern)), take, context};
    char *folder = hic_folder_of(pattern);
    /* A folder that cannot be listed holds no match. */
    const bool has_memory = folder && work.name_pattern &&
                            (hic_list_folder(folder, take_if_matching, &work) || errno != ENOMEM);
    free(folder);
    free(work.name_pattern);
    return has_memory;
}
