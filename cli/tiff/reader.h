/* One page of a TIFF file as a raster: its metadata, its samples and its masks. */
#ifndef CLI_TIFF_READER_H
#define CLI_TIFF_READER_H

#include "tiff/pixels.h"

typedef struct tiff_reader {
    tiff_file file;
    tiff_page page;
    tiff_pixels samples, masks;
    hic_image *image;
    bool is_inverted; /* see min_is_white.h */
} tiff_reader;

/* Pages are numbered from 1. Any scratch file goes beside `scratch_neighbour`. */
hic_status tiff_reader_open(const char *path, uint32_t page, const char *scratch_neighbour,
                            tiff_reader **reader, hic_error *error);
void tiff_reader_close(tiff_reader *reader);

/* Adds to the image all but its geometry, nodata, colours and masks, which it has already. */
hic_status tiff_reader_read_metadata(tiff_reader *reader, hic_error *error);

/* As tiff_pixels_read, and true to the metadata that has been read. */
hic_status tiff_reader_samples(tiff_reader *reader, hic_window window, void *samples,
                               hic_error *error);
/* The same with a byte for each mask and pixel. */
hic_status tiff_reader_masks(tiff_reader *reader, hic_window window, uint8_t *masks,
                             hic_error *error);

#endif
