/* Whole numbers through the arithmetic coder, in either direction. */
#ifndef HIC_METHODS_OBJECT_NUMBERS_H
#define HIC_METHODS_OBJECT_NUMBERS_H

#include "entropy/bit_coder.h"

/* A magnitude has at most this many bits under its top one. */
enum { HIC_MAX_LOW_BITS = 27 };

/* Starts zeroed. */
typedef struct hic_number_model {
    hic_bit_model is_nonzero;
    hic_bit_model is_longer[HIC_MAX_LOW_BITS];
    hic_bit_model second_bit[HIC_MAX_LOW_BITS];
} hic_number_model;

/* For magnitudes from 1: the length in unary, then the bits under the top one. */
HIC_CODER_INLINE uint32_t hic_code_magnitude(hic_bit_coder *coder, hic_number_model *model,
                                             uint32_t magnitude) {
    unsigned length = 0;
    while (length < HIC_MAX_LOW_BITS &&
           hic_code_bit(coder, &model->is_longer[length], magnitude >> (length + 1)))
        length++;
    uint32_t coded = 1;
    for (unsigned bit = length; bit-- > 0;) {
        hic_bit_model even = {0};
        coded = coded << 1 | hic_code_bit(coder, coded == 1 ? &model->second_bit[bit] : &even,
                                          magnitude >> bit & 1);
    }
    return coded;
}

HIC_CODER_INLINE int32_t hic_code_number(hic_bit_coder *coder, hic_number_model *model,
                                         hic_bit_model *sign, int32_t number) {
    if (!hic_code_bit(coder, &model->is_nonzero, number != 0))
        return 0;
    const int32_t magnitude = (int32_t)hic_code_magnitude(coder, model, HIC_MAX(number, -number));
    return hic_code_bit(coder, sign, number < 0) ? -magnitude : magnitude;
}

#endif
