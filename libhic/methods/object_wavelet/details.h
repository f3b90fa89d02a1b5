/* Entropy coding of quantised subbands, in either direction. */
#ifndef HIC_METHODS_OBJECT_WAVELET_DETAILS_H
#define HIC_METHODS_OBJECT_WAVELET_DETAILS_H

#include "methods/object_wavelet/subbands.h"

/*
 * Codes the one or three channels of a set of bands, from the last means down to
 * the subbands that give `level`, each with the coder of its segment. Returns false
 * when out of memory.
 */
bool hic_code_channels(hic_bit_coder coders[HIC_SEGMENT_COUNT], const hic_channel *channels,
                       uint32_t count, unsigned level, bool has_coarse, hic_arena *arena);

#endif
