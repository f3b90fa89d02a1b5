/* Scratch files, which have no name. */
#ifndef CLI_FILES_SCRATCH_H
#define CLI_FILES_SCRATCH_H

#include <hic/hic.h>

/* Zeroed, it can be closed. */
typedef struct scratch_file {
    bool is_open;
    int descriptor;
    const char *neighbour;
} scratch_file;

/* It lies in the folder of `neighbour`; for NULL and "-", in the temporary folder. */
hic_status scratch_open(scratch_file *file, const char *neighbour, hic_error *error);
void scratch_close(scratch_file *file);
hic_status scratch_write(scratch_file *file, uint64_t offset, const void *data, size_t nbytes,
                         hic_error *error);
/* What was never written reads as zero. */
hic_status scratch_read(scratch_file *file, uint64_t offset, void *data, size_t nbytes,
                        hic_error *error);

#endif
