/* The file system: outputs that appear whole or not at all, scratch files and text files. */
#ifndef CLI_SUPPORT_FILES_H
#define CLI_SUPPORT_FILES_H

#include <hic/hic.h>

/* `extension` has its dot, and matches in any case. */
bool has_extension(const char *path, const char *extension);
/* "TIFF", "PNG" or "JPEG", by the first bytes of a regular file; else NULL. */
const char *format_of_file(const char *path);

/* Whether two paths name one file, or would once it is made. */
bool is_same_file(const char *path, const char *other);
/* Refuses an output that is `input` under any name, or that is there and is no regular file. */
hic_status check_output(const char *output, const char *input, hic_error *error);

/* A file that is written under another name. Zeroed, it can be discarded. */
typedef struct pending_file {
    const char *path;
    char *temporary_path;
    int descriptor;
} pending_file;

hic_status pending_file_create(pending_file *file, const char *path, hic_error *error);
/* Flushes it to the disk and gives it its name. */
hic_status pending_file_commit(pending_file *file, hic_error *error);
/* Removes it, unless it was committed. */
void pending_file_discard(pending_file *file);

/* Opens a file without a name, in the folder of `neighbour`. */
hic_status open_scratch_file(const char *neighbour, int *descriptor, hic_error *error);

/* Gives a file's text, to be freed, without any byte-order mark. "-" is standard input. */
hic_status read_text_file(const char *path, char **text, hic_error *error);

#endif
