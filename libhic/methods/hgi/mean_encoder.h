/* The encoder of HGI_MEAN. mean_decoder.h describes the method. */
#ifndef HIC_METHODS_HGI_MEAN_ENCODER_H
#define HIC_METHODS_HGI_MEAN_ENCODER_H

#include "methods/encoder.h"

extern const hic_encoder hic_hgi_mean_encoder;

#endif
