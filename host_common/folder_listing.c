#include "host_common/folder_listing.h"

#include "libhic/base/platform/files.h"
#include "libhic/base/platform/paths.h"
#include "libhic/base/platform/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool host_add_name(void *listing, const char *name) {
    host_listing *list = listing;
    if (list->count == list->capacity) {
        char **names = realloc(list->names, (2 * list->capacity + 8) * sizeof *names);
        if (!names)
            return false;
        list->names = names;
        list->capacity = 2 * list->capacity + 8;
    }
    char *copy = strdup(name);
    if (copy)
        list->names[list->count++] = copy;
    return copy != NULL;
}

static int compare_in_any_case(const void *name, const void *other) {
    return strcasecmp(*(char *const *)name, *(char *const *)other);
}

static int compare_names(const void *name, const void *other) {
    const int order = compare_in_any_case(name, other);
    return order ? order : strcmp(*(char *const *)name, *(char *const *)other);
}

void host_sort_names(char **names, size_t count) {
    if (count > 1)
        qsort(names, count, sizeof *names, compare_names);
}

bool host_list_folder(const char *folder, host_listing *listing) {
    *listing = (host_listing){0};
    if (hic_list_folder(folder, host_add_name, listing)) {
        host_sort_names(listing->names, listing->count);
        return true;
    }
    const int cause = errno;
    host_free_listing(listing);
    errno = cause;
    return false;
}

void host_free_listing(host_listing *listing) {
    for (size_t i = 0; i < listing->count; i++)
        free(listing->names[i]);
    free(listing->names);
    *listing = (host_listing){0};
}

char *host_find_in_any_case(const host_listing *listing, const char *path) {
    if (hic_is_regular_file(path))
        return strdup(path);
    const char *name = hic_base_name(path);
    char **listed = listing->count ? bsearch(&name, listing->names, listing->count,
                                             sizeof *listing->names, compare_in_any_case)
                                   : NULL;
    char *found = listed ? hic_path_beside(path, *listed) : NULL;
    if (found && hic_is_regular_file(found))
        return found;
    free(found);
    return NULL;
}
