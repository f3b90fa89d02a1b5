#include "files/folder_search.h"

#include "files/paths.h"
#include "libhic/base/platform/files.h"
#include "libhic/base/platform/paths.h"
#include "support/errors.h"
#include "support/progress.h"

#include <stdlib.h>
#include <string.h>

/* `from_top` is NULL for the top folder itself. */
static char *path_under(const char *from_top, const char *name) {
    return from_top ? hic_path_in_folder(from_top, name) : strdup(name);
}

/* A link may lead back to a folder above it, which would be searched without end. */
static bool leads_back(const char *path, const char *from_top) {
    const size_t top_length = strlen(path) - strlen(from_top);
    hic_file_status status, above_status;
    bool is_found = !hic_status_of_path(path, &status);
    char *above = strdup(path);
    for (size_t end = strlen(path); above && !is_found && end >= top_length; end--)
        if (above[end - 1] == '/' || above[end - 1] == *hic_path_separator) {
            above[end - 1] = '\0';
            is_found =
                hic_status_of_path(above, &above_status) && hic_is_one_file(&status, &above_status);
        }
    free(above);
    return is_found;
}

/* NULL for a folder that is passed over. */
static host_listing *listing_for(folder_search *search, const char *path, const char *from_top) {
    if (!is_folder(path))
        return has_any_extension(path, search->extensions) ? &search->files : &search->other_files;
    const bool is_skipped = search->skipped_folder && is_same_file(path, search->skipped_folder);
    return is_skipped || leads_back(path, from_top) ? NULL : &search->unsearched_folders;
}

static hic_status add_names(folder_search *search, const char *folder, const char *from_top,
                            hic_error *error) {
    host_listing listing;
    if (!host_list_folder(folder, &listing))
        return io_failed(error, "list", folder);
    bool has_memory = true;
    for (size_t i = 0; has_memory && i < listing.count; i++) {
        if (listing.names[i][0] == '.')
            continue;
        char *path = hic_path_in_folder(folder, listing.names[i]);
        char *name = path_under(from_top, listing.names[i]);
        host_listing *results = path && name ? listing_for(search, path, name) : NULL;
        has_memory = path && name && (!results || host_add_name(results, name));
        free(path);
        free(name);
    }
    host_free_listing(&listing);
    return has_memory ? HIC_OK : no_memory(error);
}

static hic_status search_subfolders(folder_search *search, const char *folder, hic_error *error) {
    host_listing *subfolders = &search->unsearched_folders;
    for (size_t i = 0; i < subfolders->count; i++) {
        char *path = hic_path_in_folder(folder, subfolders->names[i]);
        const hic_status status =
            path ? add_names(search, path, subfolders->names[i], error) : no_memory(error);
        free(path);
        TRY(status);
    }
    host_free_listing(subfolders);
    return HIC_OK;
}

hic_status search_folder(folder_search *search, const char *folder, hic_error *error) {
    TRY(add_names(search, folder, NULL, error));
    if (search->is_recursive)
        TRY(search_subfolders(search, folder, error));
    if (search->files.count == 0)
        warning("the folder %s holds %s", folder, search->none_found);
    const host_listing *left_out = &search->unsearched_folders;
    if (left_out->count > 0 && !progress_is_hidden())
        warning("%s: subfolders are left out: %zu, such as %s; --recursive takes them in", folder,
                left_out->count, left_out->names[0]);
    return HIC_OK;
}

void free_search_results(folder_search *search) {
    host_free_listing(&search->files);
    host_free_listing(&search->other_files);
    host_free_listing(&search->unsearched_folders);
}
