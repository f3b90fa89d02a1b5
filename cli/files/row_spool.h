/*
 * Windows of a raster that is decoded in whole rows, in bounded memory. Where windows are narrower
 * than the raster, their rows are decoded once and wait in a scratch file.
 */
#ifndef CLI_FILES_ROW_SPOOL_H
#define CLI_FILES_ROW_SPOOL_H

#include "files/scratch.h"

typedef struct row_spool {
    /* Gives rows of the full width, pixel after pixel. They are asked for in order. */
    hic_status (*read_rows)(void *user, uint32_t top, uint32_t count, uint8_t *rows,
                            hic_error *error);
    void *user;
    uint32_t width;
    size_t pixel_nbytes;
    const char *scratch_neighbour;
    scratch_file scratch; /* starts zeroed, and is to be closed */
} row_spool;

/* Gives the window pixel after pixel. Windows must come in the order of a window_iterator. */
hic_status row_spool_read(row_spool *spool, hic_window window, uint8_t *data, hic_error *error);

#endif
