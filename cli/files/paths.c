#include "files/paths.h"

#include "libhic/base/platform/files.h"
#include "libhic/base/platform/paths.h"
#include "libhic/base/platform/text.h"

#include <stdlib.h>
#include <string.h>

bool is_stream(const char *path) { return strcmp(path, "-") == 0; }

const char *input_name(const char *path) { return is_stream(path) ? "standard input" : path; }

const char *output_name(const char *path) { return is_stream(path) ? "standard output" : path; }

bool has_extension(const char *path, const char *extension) {
    return strcasecmp(hic_extension_of(path), extension) == 0;
}

bool has_any_extension(const char *path, const char *const *extensions) {
    while (*extensions && !has_extension(path, *extensions))
        extensions++;
    return *extensions != NULL;
}

bool is_folder(const char *path) {
    hic_file_status status;
    return !is_stream(path) && hic_status_of_path(path, &status) && status.kind == HIC_FILE_FOLDER;
}

bool make_folders(const char *folder) {
    /* A failure that matters shows in the last step. */
    for (const char *end = folder; *end; end++) {
        char *above = *end == '/' || *end == *hic_path_separator
                          ? hic_copy_text(folder, (size_t)(end - folder))
                          : NULL;
        if (above)
            (void)hic_make_folder(above);
        free(above);
    }
    return is_folder(folder) || hic_make_folder(folder);
}

char *resolved_path(const char *path) {
    char *resolved = hic_resolve_path(path);
    if (resolved)
        return resolved;
    char *folder = hic_folder_of(path);
    char *resolved_folder = folder ? hic_resolve_path(folder) : NULL;
    resolved =
        resolved_folder ? hic_path_in_folder(resolved_folder, hic_base_name(path)) : strdup(path);
    free(folder);
    free(resolved_folder);
    return resolved;
}

static bool exist_as_one(const char *path, const char *other) {
    hic_file_status first, second;
    return path && other && hic_status_of_path(path, &first) &&
           hic_status_of_path(other, &second) && hic_is_one_file(&first, &second);
}

bool is_same_file(const char *path, const char *other) {
    if (hic_compare_paths(hic_base_name(path), hic_base_name(other)) != 0)
        return exist_as_one(path, other);
    char *folder = hic_folder_of(path), *other_folder = hic_folder_of(other);
    const bool is_same = exist_as_one(path, other) || exist_as_one(folder, other_folder);
    free(folder);
    free(other_folder);
    return is_same;
}
