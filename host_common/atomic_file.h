/* Output that replaces an older file whole or not at all. A failure leaves its cause in errno. */
#ifndef HOST_COMMON_ATOMIC_FILE_H
#define HOST_COMMON_ATOMIC_FILE_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What follows the last slash. */
const char *host_base_name(const char *path);
/* The path of `name` in the folder of `path`, to be freed; NULL where memory ran out. */
char *host_path_beside(const char *path, const char *name);

/* Creates a private file in the folder of `path`. Returns its path, to be freed; or NULL. */
char *host_create_temporary(const char *path, int *descriptor);
/* Renames a file that is already on the disk, and makes the new name outlast a power cut. */
bool host_replace_file(const char *temporary_path, const char *path);

#ifdef __cplusplus
}
#endif

#endif
