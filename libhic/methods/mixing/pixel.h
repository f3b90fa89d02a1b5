/* One pixel, coded as a choice among the colours that its surroundings offer. */
#ifndef HIC_METHODS_MIXING_PIXEL_H
#define HIC_METHODS_MIXING_PIXEL_H

#include "methods/mixing/model.h"

/* How a pixel was found. Its neighbours take this as a feature. */
typedef enum outcome { FIRST_CANDIDATE, LATER_CANDIDATE, ESCAPED, REPEATED } outcome;

/*
 * Codes lines->rows[0][x], which differs from the pixel to its left if it `ends_run`.
 * `outcomes` are those of this row before x, and of the row above from there on.
 */
void hic_mixing_code_pixel(tile_model *model, const pixel_lines *lines, uint32_t x, uint32_t y,
                           bool ends_run, uint8_t *outcomes);

#endif
