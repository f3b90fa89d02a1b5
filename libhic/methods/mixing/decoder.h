/* MIXING: the smallest lossless coding of maps, by context mixing. */
#ifndef HIC_METHODS_MIXING_DECODER_H
#define HIC_METHODS_MIXING_DECODER_H

#include "methods/method.h"

extern const hic_method hic_mixing_method;

#endif
