/* The names in a folder, and finding one whatever its letter case. */
#ifndef HOST_COMMON_FOLDER_LISTING_H
#define HOST_COMMON_FOLDER_LISTING_H

#include <stdbool.h>
#include <stddef.h>

/* In alphabetical order, ignoring case. Zeroed, it is empty and can be freed. */
typedef struct host_listing {
    char **names;
    size_t count, capacity;
} host_listing;

/* Returns false with errno set, and leaves the listing empty. */
bool host_list_folder(const char *folder, host_listing *listing);
/* For a listing that is made name by name, and then sorted. It copies the name. */
bool host_add_name(void *listing, const char *name);
void host_sort_names(char **names, size_t count);
void host_free_listing(host_listing *listing);

/*
 * The regular file at `path`, or else the one in the listing of its folder whose name differs only
 * in case: to be freed, or NULL.
 */
char *host_find_in_any_case(const host_listing *listing, const char *path);

#endif
