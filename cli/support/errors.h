/* Failures travel as libhic's own statuses and sentences; warnings go straight to the user. */
#ifndef CLI_SUPPORT_ERRORS_H
#define CLI_SUPPORT_ERRORS_H

#include <hic/hic.h>

#include "libhic/base/platform/text.h"

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

void set_error(hic_error *error, hic_status status, const char *format, ...) HIC_PRINTF(3);

/* Macros, so that analysers see the status that comes back. */
#define fail(error, status, ...) (set_error(error, status, __VA_ARGS__), (status))
#define usage_error(error, ...) fail(error, HIC_ERROR_OPTION, __VA_ARGS__)
#define bad_data(error, ...) fail(error, HIC_ERROR_DAMAGED, __VA_ARGS__)
#define no_memory(error) fail(error, HIC_ERROR_MEMORY, "out of memory")
/* Says "cannot <action> <name>", and why as errno tells. */
#define io_failed(error, action, name) (set_io_error(error, action, name), HIC_ERROR_IO)
void set_io_error(hic_error *error, const char *action, const char *name);

/* Returns from the calling function unless `call` succeeds. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const hic_status tried_status = (call);                                                    \
        if (tried_status != HIC_OK)                                                                \
            return tried_status;                                                                   \
    } while (0)

/* Until the next call, this thread's messages start with `name` unless they hold it. Or NULL. */
void set_subject(const char *name);

/* Each prints one line on standard error. */
void print_error(const char *message);
void warning(const char *format, ...) HIC_PRINTF(1);

#endif
