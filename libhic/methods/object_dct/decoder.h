/*
 * OBJECT_DCT, after Ivanov, Lyubarsky and Lomonosov: the 8 x 8 blocks that touch the
 * object are JPEG, and the others keep their mean or are JPEG of another quality.
 * The payload is specified in docs/format/object_dct.md.
 */
#ifndef HIC_METHODS_OBJECT_DCT_DECODER_H
#define HIC_METHODS_OBJECT_DCT_DECODER_H

#include "methods/method.h"

extern const hic_method hic_object_dct_method;

#endif
