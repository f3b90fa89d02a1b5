/* Finding the files that a folder on the command line stands for. */
#ifndef CLI_FILES_FOLDER_SEARCH_H
#define CLI_FILES_FOLDER_SEARCH_H

#include <hic/hic.h>

#include "host_common/folder_listing.h"

typedef struct folder_search {
    const char *const *extensions; /* ended by NULL */
    bool is_recursive;
    const char *skipped_folder; /* or NULL */
    const char *none_found;     /* ends the sentence "the folder holds" */

    /* The results, as paths from the folder. Hidden names are in none. They start zeroed. */
    host_listing files, other_files, unsearched_folders;
} folder_search;

/* Warns of no files, and of subfolders left out. The results are to be freed even on failure. */
hic_status search_folder(folder_search *search, const char *folder, hic_error *error);
void free_search_results(folder_search *search);

#endif
