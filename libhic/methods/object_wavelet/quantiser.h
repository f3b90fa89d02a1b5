/* Which details are kept, and how exactly. */
#ifndef HIC_METHODS_OBJECT_WAVELET_QUANTISER_H
#define HIC_METHODS_OBJECT_WAVELET_QUANTISER_H

#include "methods/object_wavelet/steps.h"

/* For each subband, which details have an effect on some chosen pixel. */
typedef struct hic_reach {
    hic_flags subbands[HIC_WAVELET_LEVELS][HIC_DIRECTIONS];
} hic_reach;

/* `chosen` has a flag for each 2 x 2 pixels. These two return false when out of memory. */
bool hic_find_reach(hic_reach *reach, const hic_flags *chosen, hic_arena *arena);

/* Keeps the details that reach a `shown` pixel; finely those that reach the `object` too. */
bool hic_quantise(const hic_channel *channel, hic_channel_kind kind, hic_wavelet_steps steps,
                  const hic_reach *shown, const hic_reach *object, hic_arena *arena);

#endif
