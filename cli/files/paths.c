#define _XOPEN_SOURCE 700 /* NOLINT: the name by which POSIX offers realpath */

#include "files/paths.h"

#include "host_common/atomic_file.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

bool is_stream(const char *path) { return strcmp(path, "-") == 0; }

const char *input_name(const char *path) { return is_stream(path) ? "standard input" : path; }

const char *output_name(const char *path) { return is_stream(path) ? "standard output" : path; }

const char *extension_of(const char *path) {
    const char *dot = strrchr(host_base_name(path), '.');
    return dot ? dot : path + strlen(path);
}

bool has_extension(const char *path, const char *extension) {
    return strcasecmp(extension_of(path), extension) == 0;
}

bool has_any_extension(const char *path, const char *const *extensions) {
    while (*extensions && !has_extension(path, *extensions))
        extensions++;
    return *extensions != NULL;
}

char *with_extension(const char *path, const char *extension) {
    return format_text("%.*s%s", (int)(extension_of(path) - path), path, extension);
}

char *path_in_folder(const char *folder, const char *name) {
    return format_text("%s%s%s", folder, *host_base_name(folder) ? "/" : "", name);
}

bool is_folder(const char *path) {
    struct stat status;
    return !is_stream(path) && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool make_folders(const char *folder) {
    char *path = strdup(folder);
    for (char *slash = path ? strchr(path, '/') : NULL; slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0777); /* a failure that matters shows in the last step */
        *slash = '/';
    }
    free(path);
    return is_folder(folder) || mkdir(folder, 0777) == 0;
}

char *resolved_path(const char *path) {
    char *resolved = realpath(path, NULL);
    if (resolved)
        return resolved;
    char *folder = host_path_beside(path, ".");
    char *resolved_folder = folder ? realpath(folder, NULL) : NULL;
    resolved =
        resolved_folder ? path_in_folder(resolved_folder, host_base_name(path)) : strdup(path);
    free(folder);
    free(resolved_folder);
    return resolved;
}

static bool exist_as_one(const char *path, const char *other) {
    struct stat first, second;
    return path && other && stat(path, &first) == 0 && stat(other, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool is_same_file(const char *path, const char *other) {
    if (strcmp(host_base_name(path), host_base_name(other)) != 0)
        return exist_as_one(path, other);
    char *folder = host_path_beside(path, "."), *other_folder = host_path_beside(other, ".");
    const bool is_same = exist_as_one(path, other) || exist_as_one(folder, other_folder);
    free(folder);
    free(other_folder);
    return is_same;
}
