/* Reporting a failure: a status and a sentence. */
#ifndef HIC_BASE_ERROR_H
#define HIC_BASE_ERROR_H

#include <hic/hic.h>

#include "base/platform/text.h"

/* `error` may be NULL in all of these. */
void hic_set_error(hic_error *error, hic_status status, const char *format, ...) HIC_PRINTF(3);

/* A macro, so that analysers see the status that comes back. */
#define hic_fail(error, status, ...) (hic_set_error(error, status, __VA_ARGS__), (status))

static inline hic_status hic_no_memory(hic_error *error) {
    return hic_fail(error, HIC_ERROR_MEMORY, "out of memory");
}

/* `cause` is a few words, as "run past the row's end"; the caller adds the place. */
static inline hic_status hic_damaged(hic_error *error, const char *cause) {
    return hic_fail(error, HIC_ERROR_DAMAGED, "%s", cause);
}

/* Says "cannot <action> <name>", and why where errno tells. */
void hic_set_io_error(hic_error *error, const char *action, const char *name);

static inline hic_status hic_io_failed(hic_error *error, const char *action, const char *name) {
    hic_set_io_error(error, action, name);
    return HIC_ERROR_IO;
}

static inline hic_status hic_was_replaced(hic_error *error, const char *name) {
    return hic_fail(error, HIC_ERROR_CONFLICT,
                    "%s was changed by another writer since it was opened: open it again", name);
}

/* Hands a stored failure to the caller. */
static inline hic_status hic_pass_error(hic_error *error, const hic_error *stored) {
    if (error)
        *error = *stored;
    return stored->status;
}

/* Returns from the calling function unless `call` succeeds. */
#define HIC_TRY(call)                                                                              \
    do {                                                                                           \
        const hic_status tried_status = (call);                                                    \
        if (tried_status != HIC_OK)                                                                \
            return tried_status;                                                                   \
    } while (0)

#endif
