/* The encoder of PALETTE_RGB. decoder.h describes the method. */
#ifndef HIC_METHODS_PALETTE_RGB_ENCODER_H
#define HIC_METHODS_PALETTE_RGB_ENCODER_H

#include "methods/encoder.h"

extern const hic_encoder hic_palette_rgb_encoder;

#endif
