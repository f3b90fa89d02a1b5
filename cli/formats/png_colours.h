/* The PNG colour type that holds a raster, and its rows in that type. */
#ifndef CLI_FORMATS_PNG_COLOURS_H
#define CLI_FORMATS_PNG_COLOURS_H

#include <hic/hic.h>
#include <png.h>

typedef struct png_colours {
    const hic_image *image;
    int type, bits;
    uint32_t band_count, mask_count, colour_count;
    bool is_wide; /* whether the raster's samples have two bytes */
    /* With nodata transparent. Where the type is not PALETTE, indices become its colours. */
    hic_colour *palette;
    size_t palette_length;
} png_colours;

/* Refuses what a PNG cannot hold. `palette` is to be freed even on failure. */
hic_status png_colours_choose(png_colours *colours, const hic_image *image, const char *name,
                              hic_error *error);
/* Sets the header, the palette and the transparency. */
void png_colours_write(const png_colours *colours, png_structp png, png_infop info,
                       const char *name);

/* From samples and masks, pixel after pixel. Returns false where an index has no colour. */
bool png_colours_convert_row(const png_colours *colours, const uint8_t *samples,
                             const uint8_t *masks, uint8_t *row);

#endif
