#include "host_common/atomic_file.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *host_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *host_path_beside(const char *path, const char *name) {
    const size_t folder_length = (size_t)(host_base_name(path) - path);
    const size_t nbytes = folder_length + strlen(name) + 1;
    char *result = malloc(nbytes);
    if (result)
        (void)snprintf(result, nbytes, "%.*s%s", (int)folder_length, path, name);
    return result;
}

char *host_create_temporary(const char *path, int *descriptor) {
    char *created = host_path_beside(path, ".hic-XXXXXX");
    if (created && (*descriptor = mkstemp(created)) >= 0)
        return created;
    free(created);
    return NULL;
}

/* The file is whole either way, so a failure is no error. */
static void flush_folder_of(const char *path) {
    char *folder = host_path_beside(path, ".");
    const int descriptor = folder ? open(folder, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor >= 0) {
        (void)fsync(descriptor);
        close(descriptor);
    }
    free(folder);
}

bool host_replace_file(const char *temporary_path, const char *path) {
    if (rename(temporary_path, path) != 0)
        return false;
    flush_folder_of(path);
    return true;
}
