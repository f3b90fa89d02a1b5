/* The names of files. "-" is standard input or output. */
#ifndef CLI_FILES_PATHS_H
#define CLI_FILES_PATHS_H

#include <stdbool.h>

bool is_stream(const char *path);
/* What messages call a file. */
const char *input_name(const char *path);
const char *output_name(const char *path);

/* `extension` has its dot, and matches in any case. */
bool has_extension(const char *path, const char *extension);
/* The same for a list that NULL ends. */
bool has_any_extension(const char *path, const char *const *extensions);

bool is_folder(const char *path);
/* Makes the folder and those above it, where they are missing. Returns false with errno set. */
bool make_folders(const char *folder);
/* The path without links, as far as it exists: to be freed; NULL where memory ran out. */
char *resolved_path(const char *path);
/* Whether two paths name one file, or would once it is made. */
bool is_same_file(const char *path, const char *other);

#endif
