/*
 * PALETTE_RGB is PALETTE for anti-aliased maps: its rare colours are coded in batches of pixels
 * that do not depend on each other. docs/format/palette_rgb.md has the payload.
 *
 * walk.c     the order of the rare pixels, and their neighbours
 * kernels.h  guesses, contexts and errors
 * suits.c    which tiles it is worth using on
 */
#ifndef HIC_METHODS_PALETTE_RGB_DECODER_H
#define HIC_METHODS_PALETTE_RGB_DECODER_H

#include "methods/method.h"

extern const hic_method hic_palette_rgb_method;

#endif
