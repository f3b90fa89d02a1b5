/* From whole numbers of steps back to details and means. */
#ifndef HIC_METHODS_OBJECT_WAVELET_DEQUANTISER_H
#define HIC_METHODS_OBJECT_WAVELET_DEQUANTISER_H

#include "methods/object_wavelet/steps.h"

/* For `level` and those above. */
void hic_dequantise(const hic_channel *channel, hic_channel_kind kind, hic_wavelet_steps steps,
                    unsigned level);

#endif
