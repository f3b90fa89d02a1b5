/* Masks that tell an object from its background, as TIFF or .hic files. */
#ifndef CLI_COMMANDS_OBJECT_MASK_H
#define CLI_COMMANDS_OBJECT_MASK_H

#include "support/window_iterator.h"
#include "tiff/reader.h"

/* Zeroed, it can be closed; it is to be closed whether or not opening succeeds. */
typedef struct object_mask {
    tiff_reader *tiff;
    hic_reader *hic;
    const hic_image *image;
    uint8_t *samples, *validity, *object; /* of one window */
} object_mask;

/* The mask must have the size of the iterator's area. */
hic_status object_mask_open(object_mask *mask, const char *path, const window_iterator *windows,
                            const char *scratch_neighbour, hic_error *error);
void object_mask_close(object_mask *mask);

/* Gives the iterator's next window, a byte for each pixel: 1 where a band is valid and not 0. */
hic_status object_mask_read(object_mask *mask, hic_window window, hic_buffer *object,
                            hic_error *error);

/* HIC where `path` ends in .hic, else TIFF. */
file_format object_mask_format(const char *path);
/* Writes the mask that a finished writer used, in that format. */
hic_status object_mask_write(const char *path, hic_writer *writer, const hic_image *image,
                             hic_error *error);

#endif
