#include "host_common/folder_listing.h"

#include "host_common/atomic_file.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static int compare_entries(const struct dirent **entry, const struct dirent **other) {
    const int order = strcasecmp((*entry)->d_name, (*other)->d_name);
    return order ? order : strcmp((*entry)->d_name, (*other)->d_name);
}

bool host_list_folder(const char *folder, host_listing *listing) {
    struct dirent **entries;
    const int count = scandir(folder, &entries, NULL, compare_entries);
    *listing = count < 0 ? (host_listing){0} : (host_listing){entries, (size_t)count};
    return count >= 0;
}

const char *host_listed_name(const host_listing *listing, size_t index) {
    return listing->entries[index]->d_name;
}

void host_free_listing(host_listing *listing) {
    for (size_t i = 0; i < listing->count; i++)
        free(listing->entries[i]);
    free(listing->entries);
    *listing = (host_listing){0};
}

bool host_is_regular_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static int compare_with_entry(const void *name, const void *entry) {
    return strcasecmp(name, (*(struct dirent *const *)entry)->d_name);
}

char *host_find_in_any_case(const host_listing *listing, const char *path) {
    if (host_is_regular_file(path))
        return strdup(path);
    struct dirent **entry = listing->count
                                ? bsearch(host_base_name(path), listing->entries, listing->count,
                                          sizeof(struct dirent *), compare_with_entry)
                                : NULL;
    char *found = entry ? host_path_beside(path, (*entry)->d_name) : NULL;
    if (found && host_is_regular_file(found))
        return found;
    free(found);
    return NULL;
}
