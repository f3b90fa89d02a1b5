/*
 * JPEG keeps the quantised coefficients of a source that is JPEG already, under a better entropy
 * coder, and decodes them to the pixels that libjpeg-turbo gives by default.
 */
#ifndef HIC_METHODS_JPEG_DECODER_H
#define HIC_METHODS_JPEG_DECODER_H

#include "methods/jpeg/tile.h"
#include "methods/method.h"

extern const hic_method hic_jpeg_method;

/* Reads a payload into a tile that has its size and its count of components, and is else zero. */
hic_status hic_jpeg_get_tile(hic_cursor *in, hic_jpeg_tile *tile, hic_work *work);

#endif
