#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void hic_set_error(hic_error *error, hic_status status, const char *format, ...) {
    if (!error)
        return;
    /* An argument may be the old message, so the new one is built aside. */
    char message[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    error->status = status;
    memcpy(error->message, message, strlen(message) + 1);
}

void hic_set_io_error(hic_error *error, const char *action, const char *name) {
    char reason[128];
    if (errno != 0 && hic_describe_errno(errno, reason, sizeof reason))
        hic_set_error(error, HIC_ERROR_IO, "cannot %s %s: %s", action, name, reason);
    else
        hic_set_error(error, HIC_ERROR_IO, "cannot %s %s", action, name);
}
