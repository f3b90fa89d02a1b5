/* Turns a file's samples into rows of ImageMagick's channels, as a rendering says. */
#ifndef HIC_MAGICK_SAMPLE_CONVERTER_H
#define HIC_MAGICK_SAMPLE_CONVERTER_H

#include "read/rendering.h"
#include "support/pixel_row.h"

typedef struct sample_converter {
    const coder_rendering *rendering;
    /* For unsigned samples of 8 and 16 bits: each band's result for every value. */
    uint16_t *tables;
    /* An entry for every value, those past the palette's end being black; or NULL. */
    hic_colour *palette;
    size_t value_count;
    uint16_t highest_index; /* among the rows converted */
} sample_converter;

/* Packed rows, as libhic reads them: band after band, and mask after mask. */
typedef struct sample_strip {
    uint8_t *samples, *masks;
    size_t height;
} sample_strip;

/* The converter must be freed even after a failure. */
bool converter_init(coder_context *context, const hic_image *source,
                    const coder_rendering *rendering, sample_converter *converter);
void converter_free(sample_converter *converter);

void converter_convert_row(sample_converter *converter, const sample_strip *strip, size_t y,
                           pixel_row *row);

/* The same for a row of a reduced read of the first `band_count` bands shown. */
void converter_convert_means(const sample_converter *converter, uint32_t band_count,
                             const double *means, const double *coverage, pixel_row *row);

#endif
