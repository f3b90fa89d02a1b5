/*
 * Grey whose least value is white. Programs take grey in a .hic file to start at black, so the
 * samples are inverted, and an item has hic decode give them back as they were.
 */
#ifndef CLI_TIFF_MIN_IS_WHITE_H
#define CLI_TIFF_MIN_IS_WHITE_H

#include "tiff/layout.h"

/* Whether a page is such grey. Black and white is not: it keeps its samples, with a palette. */
bool min_is_white_is_grey(TIFF *tiff, const tiff_layout *layout);
hic_status min_is_white_note(hic_image *image, hic_error *error);
bool min_is_white_is_noted(const hic_image *image, tiff_samples samples);

/* Each inverts the first band, and is its own inverse. */
hic_status min_is_white_invert_metadata(hic_image *image, tiff_samples samples, hic_error *error);
void min_is_white_invert(tiff_samples samples, hic_buffer pixels, uint32_t width, uint32_t height);

#endif
