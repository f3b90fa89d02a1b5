/* The encoder of OBJECT_WAVELET. decoder.h describes the method. */
#ifndef HIC_METHODS_OBJECT_WAVELET_ENCODER_H
#define HIC_METHODS_OBJECT_WAVELET_ENCODER_H

#include "methods/encoder.h"

extern const hic_encoder hic_object_wavelet_encoder;

#endif
