/*
 * OBJECT_WAVELET, after Ivanov, Lyubarsky and Lomonosov: wavelet coding in which the
 * details of the background are dropped, or quantised coarsely. The payload is
 * specified in docs/format/object_wavelet.md.
 *
 * A tile is transformed together with a margin of its neighbours' pixels, and keeps
 * every value that reaches into it. So it decodes alone, yet to the pixels that one
 * transform of the whole image would give, and tiles meet without a seam.
 */
#ifndef HIC_METHODS_OBJECT_WAVELET_DECODER_H
#define HIC_METHODS_OBJECT_WAVELET_DECODER_H

#include "methods/method.h"

extern const hic_method hic_object_wavelet_method;

#endif
