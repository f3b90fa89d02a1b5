/* A raster that is to be encoded, from a file of any format that the command reads. */
#ifndef CLI_FORMATS_SOURCE_H
#define CLI_FORMATS_SOURCE_H

#include <hic/hic.h>

/* Zeroed, it is closed; it is to be closed whether or not opening succeeds. */
typedef struct source {
    hic_image *image;
    uint32_t tile_width, tile_height; /* 1 for a file that is decoded in rows */
    /*
     * Gives a window's samples, and any masks, pixel after pixel. Windows must come in the order of
     * a window_iterator.
     */
    hic_status (*read)(void *reader, hic_window window, uint8_t *samples, uint8_t *masks,
                       hic_error *error);
    /* Whether a sparse file leaves the window out; or NULL. */
    bool (*is_absent)(const void *reader, hic_window window);
    hic_jpeg_source jpeg; /* without `read` where the file is not compressed by JPEG */
    void (*close)(void *reader);
    void *reader;
} source;

typedef struct source_request {
    const char *path;
    uint32_t page; /* counted from 1; 0 for the first, with a warning of any others */
    const char *scratch_neighbour;
} source_request;

hic_status tiff_source_open(const source_request *request, source *opened, hic_error *error);
hic_status png_source_open(const source_request *request, source *opened, hic_error *error);
hic_status jpeg_source_open(const source_request *request, source *opened, hic_error *error);

#endif
