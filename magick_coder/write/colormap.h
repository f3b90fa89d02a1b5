/*
 * Finds the pixels of an image in its colormap. ImageMagick keeps a colormap
 * after the pixels have left it, and drops the indexes of one that has alpha,
 * so neither counts until it has been checked against the colours.
 */
#ifndef HIC_MAGICK_COLORMAP_H
#define HIC_MAGICK_COLORMAP_H

#include "support/pixel_row.h"

typedef struct colormap_index {
    hic_colour *colours;
    size_t count;
    uint32_t *slots; /* a hash table of entry numbers plus one */
    unsigned slot_bits;
} colormap_index;

/* Takes a zeroed index; context->image must have a colormap of 1 to 65536 entries. */
bool colormap_init(coder_context *context, colormap_index *map);
/* Leaves the index zeroed. */
void colormap_free(colormap_index *map);

/* Makes the row's INDEX channel right. Returns false at a colour that is not in the map. */
bool colormap_index_row(const colormap_index *map, pixel_row *row);

#endif
