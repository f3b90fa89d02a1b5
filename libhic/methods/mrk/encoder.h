/* The encoder of MRK. decoder.h describes the method. */
#ifndef HIC_METHODS_MRK_ENCODER_H
#define HIC_METHODS_MRK_ENCODER_H

#include "methods/encoder.h"

extern const hic_encoder hic_mrk_encoder;

#endif
