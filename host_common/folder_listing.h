/* The names in a folder, and finding one whatever its letter case. */
#ifndef HOST_COMMON_FOLDER_LISTING_H
#define HOST_COMMON_FOLDER_LISTING_H

#include <stdbool.h>
#include <stddef.h>

/* In alphabetical order, ignoring case. Zeroed, it is empty and can be freed. */
typedef struct host_listing {
    struct dirent **entries;
    size_t count;
} host_listing;

/* Returns false with errno set, and leaves the listing empty. */
bool host_list_folder(const char *folder, host_listing *listing);
const char *host_listed_name(const host_listing *listing, size_t index);
void host_free_listing(host_listing *listing);

bool host_is_regular_file(const char *path);
/*
 * The regular file at `path`, or else the one in the listing of its folder whose name differs only
 * in case: to be freed, or NULL.
 */
char *host_find_in_any_case(const host_listing *listing, const char *path);

#endif
