/* The encoder of BITPLANE. decoder.h describes the method. */
#ifndef HIC_METHODS_BITPLANE_ENCODER_H
#define HIC_METHODS_BITPLANE_ENCODER_H

#include "methods/encoder.h"

extern const hic_encoder hic_bitplane_encoder;

#endif
