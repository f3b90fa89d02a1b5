/* The encoder of QUAD. decoder.h describes the method. */
#ifndef HIC_METHODS_QUAD_ENCODER_H
#define HIC_METHODS_QUAD_ENCODER_H

#include "methods/encoder.h"

extern const hic_encoder hic_quad_encoder;

#endif
