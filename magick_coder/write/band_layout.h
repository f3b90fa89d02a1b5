/* Which bands an ImageMagick image is stored in, and how its rows get there. */
#ifndef HIC_MAGICK_BAND_LAYOUT_H
#define HIC_MAGICK_BAND_LAYOUT_H

#include "write/colormap.h"

typedef struct band_layout {
    ColorspaceType colorspace;
    colormap_index palette; /* with a count of 0 unless the one band is of indexes */
    uint32_t colour_count;
    bool has_alpha_band;
    unsigned bits; /* of a sample */
} band_layout;

/*
 * Takes a zeroed layout, which must be freed even after a failure. An image in a
 * colourspace that the format has no bands for is converted to sRGB.
 */
bool layout_choose(coder_context *context, pixel_row *row, band_layout *layout);
void layout_free(band_layout *layout);

static inline uint32_t layout_band_count(const band_layout *layout) {
    return layout->colour_count + layout->has_alpha_band;
}

static inline hic_sample_type layout_sample_type(const band_layout *layout) {
    return layout->bits <= 8 ? HIC_UINT8 : HIC_UINT16;
}

/* A raster of the image's size, with its colour interpretations, bits and palette. */
hic_image *layout_new_image(coder_context *context, const band_layout *layout);

/* Puts a row's samples at `samples`, each band `band_nbytes` after the one before. */
void layout_pack_row(const band_layout *layout, pixel_row *row, uint8_t *samples,
                     size_t band_nbytes);

#endif
