/* What PNG and JPEG files have in common: one page, decoded in rows, with sidecars. */
#ifndef CLI_FORMATS_PICTURE_H
#define CLI_FORMATS_PICTURE_H

#include "files/input.h"
#include "files/row_spool.h"
#include "formats/source.h"

/* The first member of a format's reader, which starts zeroed. */
typedef struct picture {
    input_file input;
    hic_image *image;
    row_spool rows; /* the format sets `read_rows`, which is given the reader */
} picture;

/* `close` frees the reader, after picture_close. */
hic_status picture_open(picture *reader, const source_request *request, void (*close)(void *reader),
                        source *opened, hic_error *error);
void picture_close(picture *reader);

/* Makes the image, with `colour_count` bands whose roles follow from `first`, and any alpha. */
hic_status picture_new_image(picture *reader, hic_window size, hic_sample_type type, hic_role first,
                             uint32_t colour_count, bool has_alpha, hic_error *error);
/* `unit` is TIFF's: 1 for none, 2 for inches and 3 for centimetres. */
hic_status picture_set_resolution(hic_image *image, double x, double y, int unit, hic_error *error);

/* Reads the sidecars, once the file's own metadata is read, and hands the image out. */
hic_status picture_finish_opening(picture *reader, source *opened, hic_error *error);

#endif
