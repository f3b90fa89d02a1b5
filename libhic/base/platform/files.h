/*
 * Files and folders. Names are UTF-8 on Windows. An open file is a descriptor of the C library,
 * which no child process inherits. A failure gives false, -1 or NULL, with its cause in errno.
 */
#ifndef HIC_BASE_PLATFORM_FILES_H
#define HIC_BASE_PLATFORM_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { HIC_STANDARD_INPUT, HIC_STANDARD_OUTPUT, HIC_STANDARD_ERROR };

typedef enum hic_file_kind { HIC_FILE_REGULAR, HIC_FILE_FOLDER, HIC_FILE_DEVICE } hic_file_kind;

typedef struct hic_file_status {
    hic_file_kind kind; /* a pipe counts as a device */
    uint64_t device, inode, nbytes;
    int64_t modified_seconds, modified_nanoseconds;
} hic_file_status;

bool hic_status_of_file(int file, hic_file_status *status);
/* Follows symbolic links. */
bool hic_status_of_path(const char *path, hic_file_status *status);
bool hic_is_one_file(const hic_file_status *status, const hic_file_status *other);
/* False where another file has taken the name, or the file was written over. */
bool hic_is_unchanged(const hic_file_status *status, const hic_file_status *earlier);
bool hic_path_is_unchanged(const char *path, const hic_file_status *earlier);
bool hic_is_regular_file(const char *path);
/* For a folder, whether a file may be made in it. */
bool hic_may_write(const char *path);

/* Without HIC_OPEN_WAIT, opening a pipe does not wait for its other end, nor does reading it. */
enum { HIC_OPEN_READ = 0, HIC_OPEN_WRITE = 1, HIC_OPEN_WAIT = 2 };

/* Opens a file that exists. Others may still write, replace or remove it. */
int hic_open(const char *path, unsigned flags);
/* Makes a file that does not exist, with the permissions of `model_path` if that one does. */
int hic_create(const char *path, const char *model_path);
/* The same under a new name in the folder of `path`. Gives that name, to be freed. */
char *hic_create_beside(const char *path, int *file);
/* A file that vanishes when it is closed, however the process ends. */
int hic_open_nameless(const char *folder);
int hic_duplicate(int file);
bool hic_close(int file);

/* These two go on from the file's position. Reading gives 0 at the end. */
ptrdiff_t hic_read_some(int file, void *data, size_t nbytes);
bool hic_write_all(int file, const void *data, size_t nbytes);

/* These leave the file's position undefined. Reading that meets the end sets errno to 0. */
size_t hic_read_at(int file, uint64_t offset, void *data, size_t nbytes);
bool hic_write_at(int file, uint64_t offset, const void *data, size_t nbytes);

/* Waits until the file's bytes are on the disk. */
bool hic_sync(int file);
/*
 * Renames a closed file over any that has the name, whose readers go on with the old bytes.
 * The new name outlasts a power cut.
 */
bool hic_replace_file(const char *new_path, const char *path);
/* The same, but only where the system can tell that nobody has the old file open. */
bool hic_replace_unopened_file(const char *new_path, const char *path);
bool hic_remove_file(const char *path);

bool hic_make_folder(const char *path);
bool hic_remove_folder(const char *path);
/* Returns false, with errno set, to stop. */
typedef bool (*hic_name_fn)(void *context, const char *name);
/* Gives each name but "." and "..", in no order. */
bool hic_list_folder(const char *folder, hic_name_fn take, void *context);

#ifdef __cplusplus
}
#endif

#endif
