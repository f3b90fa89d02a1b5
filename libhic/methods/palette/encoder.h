/* The encoder of PALETTE. decoder.h describes the method. */
#ifndef HIC_METHODS_PALETTE_ENCODER_H
#define HIC_METHODS_PALETTE_ENCODER_H

#include "methods/encoder.h"
#include "methods/palette/rare.h"

extern const hic_encoder hic_palette_encoder;

/* For a method that differs from PALETTE in its rare streams alone. */
hic_status hic_palette_encode(const hic_planes *samples, hic_bytes segments[HIC_SEGMENT_COUNT],
                              rare_writer *put_rare, hic_work *work);

#endif
