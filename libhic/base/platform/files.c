#include "base/platform/files.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/platform/paths.h"
#include "base/platform/threads.h"

enum { MAX_NAME_ATTEMPTS = 10000 };

bool hic_is_one_file(const hic_file_status *status, const hic_file_status *other) {
    return status->device == other->device && status->inode == other->inode;
}

bool hic_is_unchanged(const hic_file_status *status, const hic_file_status *earlier) {
    return hic_is_one_file(status, earlier) && status->nbytes == earlier->nbytes &&
           status->modified_seconds == earlier->modified_seconds &&
           status->modified_nanoseconds == earlier->modified_nanoseconds;
}

bool hic_path_is_unchanged(const char *path, const hic_file_status *earlier) {
    hic_file_status status;
    return hic_status_of_path(path, &status) && hic_is_unchanged(&status, earlier);
}

bool hic_is_regular_file(const char *path) {
    hic_file_status status;
    return hic_status_of_path(path, &status) && status.kind == HIC_FILE_REGULAR;
}

/* Not mkstemp, whose mode would ignore the user's umask. */
char *hic_create_beside(const char *path, int *file) {
    for (int attempt = 0; attempt < MAX_NAME_ATTEMPTS; attempt++) {
        char name[64];
        (void)snprintf(name, sizeof name, ".hic-%" PRIu32 "-%d.part", hic_process_id(), attempt);
        char *created = hic_path_beside(path, name);
        *file = created ? hic_create(created, path) : -1;
        if (*file >= 0)
            return created;
        const int cause = errno;
        free(created);
        errno = cause;
        if (cause != EEXIST)
            break;
    }
    return NULL;
}
