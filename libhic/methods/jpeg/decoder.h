/*
 * JPEG keeps the quantised coefficients of a source that is JPEG already, under a better entropy
 * coder, and decodes them to the pixels that libjpeg-turbo gives by default.
 */
#ifndef HIC_METHODS_JPEG_DECODER_H
#define HIC_METHODS_JPEG_DECODER_H

#include "methods/method.h"

extern const hic_method hic_jpeg_method;

#endif
