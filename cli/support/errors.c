#include "support/errors.h"

#include "libhic/base/platform/console.h"
#include "libhic/base/platform/text.h"
#include "support/progress.h"
#include "support/text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void set_error(hic_error *error, hic_status status, const char *format, ...) {
    /* An argument may be the old message, so the new one is built aside. */
    hic_error built = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(built.message, sizeof built.message, format, arguments);
    va_end(arguments);
    *error = built;
}

void set_io_error(hic_error *error, const char *action, const char *name) {
    char cause[128] = "";
    (void)hic_describe_errno(errno, cause, sizeof cause);
    set_error(error, HIC_ERROR_IO, "cannot %s %s: %s", action, name, cause);
}

static _Thread_local const char *subject;

void set_subject(const char *name) { subject = name; }

static void print_line(const char *prefix, const char *message) {
    hic_lock_stream(stderr);
    progress_erase();
    (void)fputs(prefix, stderr);
    if (subject && !strstr(message, subject)) {
        print_safely(stderr, subject);
        (void)fputs(": ", stderr);
    }
    print_safely(stderr, message);
    (void)fputc('\n', stderr);
    hic_unlock_stream(stderr);
}

void print_error(const char *message) { print_line("hic: ", message); }

void warning(const char *format, ...) {
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    print_line("hic: warning: ", message);
}
