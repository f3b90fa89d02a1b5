#ifndef HIC_METHODS_MIXING_ENCODER_H
#define HIC_METHODS_MIXING_ENCODER_H

#include "methods/encoder.h"
#include "methods/mixing/decoder.h"

extern const hic_encoder hic_mixing_encoder;

/* The encoder with given kernels, through which training sees every decision. */
struct mixing_kernels;
hic_status hic_mixing_encode(const hic_source *source, const struct mixing_kernels *kernels,
                             hic_bytes segments[HIC_SEGMENT_COUNT], hic_work *work);

#endif
