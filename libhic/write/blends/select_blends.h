/*
 * Choosing the blends for a palette. They depend on nothing else, since a mosaic draws all sheets
 * of a series with the palette of the first.
 */
#ifndef HIC_WRITE_BLENDS_SELECT_BLENDS_H
#define HIC_WRITE_BLENDS_SELECT_BLENDS_H

#include "tile/resample/palette_lookup.h"

enum { HIC_MAX_BLENDS = 64 };

/* Gives up to *count colours beside the palette's, from light to dark, and how many they are. */
hic_status hic_select_blends(const hic_candidates *palette, hic_colour *blends, size_t *count,
                             hic_error *error);

#endif
