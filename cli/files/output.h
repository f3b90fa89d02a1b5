/* What an output may replace, and outputs that appear whole or not at all. */
#ifndef CLI_FILES_OUTPUT_H
#define CLI_FILES_OUTPUT_H

#include "files/input.h"

/* Refuses an output that is `input` under any name, or that is there and is no regular file. */
hic_status check_output(const char *output, const char *input, hic_error *error);
/* Unless it is forced, refuses to replace a file of another format, or to write to a terminal. */
hic_status check_replacement(const char *output, file_format format, bool is_forced,
                             hic_error *error);

/*
 * A file that is written under another name. Zeroed, it can be discarded. As in libhic, a symbolic
 * link stays and the file behind it is replaced, and a write-protected file is refused.
 */
typedef struct pending_file {
    const char *name;              /* for messages */
    char *target, *temporary_path; /* both NULL for standard output */
    bool is_open;
    int descriptor;
} pending_file;

/* The file is to be discarded whether or not this succeeds. */
hic_status pending_file_create(pending_file *file, const char *path, hic_error *error);
/* Flushes it to the disk and gives it its name, or copies it to standard output. */
hic_status pending_file_commit(pending_file *file, hic_error *error);
/* Removes it, unless it was committed. */
void pending_file_discard(pending_file *file);

#endif
