/*
 * BITPLANE: each bit plane of the differences is stored, run-length coded or
 * arithmetic coded (Sadik, Almiyahi and Bobov, 2019).
 *
 * The arithmetic coder's context is the sample's higher planes, however those were
 * sent. That costs what coding a group of planes as one symbol does, but no
 * plane's size depends on the choice for another: so taking the smallest for each
 * plane gives the smallest whole.
 */
#ifndef HIC_METHODS_BITPLANE_DECODER_H
#define HIC_METHODS_BITPLANE_DECODER_H

#include "methods/method.h"

extern const hic_method hic_bitplane_method;

#endif
