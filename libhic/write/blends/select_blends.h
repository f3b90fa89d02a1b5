/* Choosing the blends that serve a map's overviews best. */
#ifndef HIC_WRITE_BLENDS_SELECT_BLENDS_H
#define HIC_WRITE_BLENDS_SELECT_BLENDS_H

#include "tile/resample/palette_lookup.h"

enum { HIC_MAX_BLENDS = 64, HIC_COLOUR_BIN_COUNT = 1 << 15 };

/* The mean colours that are alike in the top 5 bits of red, green and blue. */
typedef struct hic_colour_bin {
    uint64_t weight, sums[4];
} hic_colour_bin;

/* A colour has red in its lowest byte, and alpha in its highest. */
void hic_count_colour(hic_colour_bin *bins, uint32_t colour, unsigned weight);

/* Gives up to *count colours beside the palette's, from light to dark, and how many they are. */
hic_status hic_select_blends(const hic_colour_bin *bins, const hic_palette_lookup *palette,
                             hic_colour *blends, size_t *count, hic_error *error);

#endif
