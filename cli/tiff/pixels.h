/* Windows of one TIFF directory, whether it has tiles or strips. */
#ifndef CLI_TIFF_PIXELS_H
#define CLI_TIFF_PIXELS_H

#include "files/row_spool.h"
#include "tiff/blocks.h"

typedef struct tiff_pixels {
    tiff_blocks blocks;
    row_spool strips;
} tiff_pixels;

/* `pixels` starts zeroed, and is to be closed whether or not this succeeds. */
hic_status tiff_pixels_open(tiff_pixels *pixels, tiff_file *file, uint64_t directory_offset,
                            const char *scratch_neighbour, hic_error *error);
void tiff_pixels_close(tiff_pixels *pixels);

/* Gives the window pixel after pixel. Windows must come in the order of a window_iterator. */
hic_status tiff_pixels_read(tiff_pixels *pixels, hic_window window, void *data, hic_error *error);

#endif
