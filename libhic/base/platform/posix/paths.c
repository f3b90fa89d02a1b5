#define _XOPEN_SOURCE 700 /* NOLINT: the name by which POSIX offers realpath */
#include "base/platform/paths.h"

#include <stdlib.h>

#include "base/platform/text.h"

const char hic_path_separator[] = "/";

const char *hic_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *hic_resolve_path(const char *path) { return realpath(path, NULL); }

int hic_compare_paths(const char *path, const char *other) {
#ifdef __APPLE__
    return strcasecmp(path, other);
#else
    return strcmp(path, other);
#endif
}

char *hic_temporary_folder(void) {
    const char *folder = getenv("TMPDIR");
    return strdup(folder && *folder ? folder : "/tmp");
}
