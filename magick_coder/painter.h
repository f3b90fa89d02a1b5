/* Turns a file's samples into rows of ImageMagick's channels, as a rendering says. */
#ifndef HIC_MAGICK_PAINTER_H
#define HIC_MAGICK_PAINTER_H

#include "rendering.h"
#include "row.h"

typedef struct row_painter {
    const coder_rendering *rendering;
    /* For unsigned samples of 8 and 16 bits: each band's result for every value. */
    uint16_t *tables;
    /* An entry for every value, those past the palette's end being black; or NULL. */
    hic_colour *palette;
    size_t value_count;
    uint16_t highest_index; /* among the rows painted */
} row_painter;

/* Packed rows, as libhic reads them: band after band, and mask after mask. */
typedef struct sample_strip {
    uint8_t *samples, *masks;
    size_t height;
} sample_strip;

/* The painter must be freed even after a failure. */
bool painter_init(coder_job *job, const hic_image *source, const coder_rendering *rendering,
                  row_painter *painter);
void painter_free(row_painter *painter);

void painter_paint(row_painter *painter, const sample_strip *strip, size_t y, pixel_row *row);

#endif
