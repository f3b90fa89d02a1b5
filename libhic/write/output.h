/*
 * Where the finished file goes: the caller's function, or a path that it takes whole or not at all.
 */
#ifndef HIC_WRITE_OUTPUT_H
#define HIC_WRITE_OUTPUT_H

#include "base/bytes.h"
#include "base/error.h"
#include "base/platform/files.h"

typedef struct hic_output {
    bool (*write)(void *user, const void *data, size_t nbytes);
    void *user;
    char *path;
    bool is_device;       /* a pipe or the like, which is written in place */
    char *temporary_path; /* while a file of that name exists */
    int file;             /* -1 while none is open */
    hic_bytes pending;
    uint64_t nbytes;                 /* taken so far */
    const hic_file_status *replaces; /* the only file that it may replace, or NULL for any */
} hic_output;

/* Creates nothing yet, but fails early where it could not. Free the output after a failure too. */
hic_status hic_output_init(hic_output *output, const hic_writer_settings *settings,
                           hic_error *error);
/* Removes what was written, unless it was committed. */
void hic_output_free(hic_output *output);

/* Room for the next `nbytes` of the file, which the caller fills before its next call. */
hic_status hic_output_take(hic_output *output, size_t nbytes, uint8_t **room, hic_error *error);
/* Whether bytes can be written before the commit without anyone seeing them. */
static inline bool hic_output_is_staged(const hic_output *output) {
    return output->path && !output->is_device;
}
/* Whether it will replace the file of that name. */
bool hic_output_is_at(const hic_output *output, const char *path);

/* Once all is written. A staged output then needs the commit. */
hic_status hic_output_close(hic_output *output, hic_error *error);
hic_status hic_output_commit(hic_output *output, hic_error *error);

#endif
