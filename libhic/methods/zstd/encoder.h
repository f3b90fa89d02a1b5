/* The encoder of ZSTD. decoder.h describes the method. */
#ifndef HIC_METHODS_ZSTD_ENCODER_H
#define HIC_METHODS_ZSTD_ENCODER_H

#include "methods/encoder.h"

extern const hic_encoder hic_zstd_encoder;

#endif
