/*
 * BILEVEL, the method for tiles of two colours; docs/format/bilevel.md has the payload.
 *
 * level.c                the walk down a level, and each sample's known neighbours
 * exceptions.c           the samples that differ from a flat neighbourhood
 * weights.c, network.c   the small trained networks that predict all the others
 * kernels.c              finding those samples, and running the networks
 * row_coder.h            what a tile teaches, and the arithmetic code
 */
#ifndef HIC_METHODS_BILEVEL_DECODER_H
#define HIC_METHODS_BILEVEL_DECODER_H

#include "methods/method.h"

extern const hic_method hic_bilevel_method;

#endif
