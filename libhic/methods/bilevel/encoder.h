/* The encoder of BILEVEL. decoder.h describes the method. */
#ifndef HIC_METHODS_BILEVEL_ENCODER_H
#define HIC_METHODS_BILEVEL_ENCODER_H

#include "methods/encoder.h"

/* Fails on a tile of more than two colours, so it is no choice of METHOD. */
extern const hic_encoder hic_bilevel_encoder;

#endif
