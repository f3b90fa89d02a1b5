/* The encoder of OBJECT_DCT. decoder.h describes the method. */
#ifndef HIC_METHODS_OBJECT_DCT_ENCODER_H
#define HIC_METHODS_OBJECT_DCT_ENCODER_H

#include "methods/encoder.h"

extern const hic_encoder hic_object_dct_encoder;

#endif
