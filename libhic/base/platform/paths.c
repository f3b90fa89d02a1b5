#include "base/platform/paths.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/platform/text.h"

static char *join(const char *start, size_t start_nbytes, const char *middle, const char *end) {
    const size_t nbytes = start_nbytes + strlen(middle) + strlen(end) + 1;
    char *text = malloc(nbytes);
    if (text)
        (void)snprintf(text, nbytes, "%.*s%s%s", (int)start_nbytes, start, middle, end);
    return text;
}

const char *hic_extension_of(const char *path) {
    const char *dot = strrchr(hic_base_name(path), '.');
    return dot ? dot : path + strlen(path);
}

char *hic_with_extension(const char *path, const char *ending) {
    return join(path, (size_t)(hic_extension_of(path) - path), "", ending);
}

char *hic_folder_of(const char *path) {
    const size_t nbytes = (size_t)(hic_base_name(path) - path);
    if (nbytes == 0)
        return strdup(".");
    char *folder = hic_copy_text(path, nbytes);
    if (!folder || path[nbytes - 1] == ':')
        return folder;
    /* The last separator goes, unless it is the root. */
    folder[nbytes - 1] = '\0';
    if (!*hic_base_name(folder))
        folder[nbytes - 1] = path[nbytes - 1];
    return folder;
}

char *hic_path_beside(const char *path, const char *name) {
    return join(path, (size_t)(hic_base_name(path) - path), "", name);
}

char *hic_path_in_folder(const char *folder, const char *name) {
    return join(folder, strlen(folder), *hic_base_name(folder) ? hic_path_separator : "", name);
}
