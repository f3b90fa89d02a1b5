/* The encoder of JPEG. It codes the source's `jpeg`, which must be there, and not its samples. */
#ifndef HIC_METHODS_JPEG_ENCODER_H
#define HIC_METHODS_JPEG_ENCODER_H

#include "methods/encoder.h"

extern const hic_encoder hic_jpeg_encoder;

#endif
