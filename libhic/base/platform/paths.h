/* The names of files. A result that is not const is to be freed, and is NULL on failure. */
#ifndef HIC_BASE_PLATFORM_PATHS_H
#define HIC_BASE_PLATFORM_PATHS_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The one that is written. Windows takes "/" as well. */
extern const char hic_path_separator[];

/* What follows the last separator, or the drive of "C:name". */
const char *hic_base_name(const char *path);
/* With its dot; "" at the end of the path where there is none. */
const char *hic_extension_of(const char *path);
/* `ending` takes the place of that. */
char *hic_with_extension(const char *path, const char *ending);
char *hic_folder_of(const char *path);
/* The path of `name` in the folder of `path`. */
char *hic_path_beside(const char *path, const char *name);
char *hic_path_in_folder(const char *folder, const char *name);

/* The absolute path of a file that exists, without links. Sets errno on failure. */
char *hic_resolve_path(const char *path);
/* As strcmp, but ignoring case where the system's usual file system does. */
int hic_compare_paths(const char *path, const char *other);

/* TMPDIR or /tmp; on Windows TMP or TEMP. */
char *hic_temporary_folder(void);

#ifdef __cplusplus
}
#endif

#endif
