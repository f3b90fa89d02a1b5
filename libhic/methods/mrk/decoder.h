/*
 * MRK: Markov prediction of Gray-coded bit planes (Petrov, Kharina and Sukhikh,
 * 2015). A band is coded as slices, the highest first. A slice is one byte of
 * every sample: eight planes, which are predicted together.
 */
#ifndef HIC_METHODS_MRK_DECODER_H
#define HIC_METHODS_MRK_DECODER_H

#include "methods/method.h"

extern const hic_method hic_mrk_method;

#endif
