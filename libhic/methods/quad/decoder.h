/*
 * QUAD: hierarchical lists of 2 x 2 blocks (Bavrina, Glumov, Sergeev and Timbay,
 * 2004). The lists hold bytes. A wider pixel becomes a byte through a table of
 * the tile's colours, or else each of its bytes is coded as a picture of its own.
 */
#ifndef HIC_METHODS_QUAD_DECODER_H
#define HIC_METHODS_QUAD_DECODER_H

#include "methods/method.h"

extern const hic_method hic_quad_method;

#endif
