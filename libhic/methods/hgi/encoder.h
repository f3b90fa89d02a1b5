/* The encoder of HGI. decoder.h describes the method. */
#ifndef HIC_METHODS_HGI_ENCODER_H
#define HIC_METHODS_HGI_ENCODER_H

#include "methods/encoder.h"

extern const hic_encoder hic_hgi_encoder;

#endif
