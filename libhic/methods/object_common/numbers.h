/*
 * Bits and whole numbers through the arithmetic coder, in either direction. Each
 * call takes the value to write and returns the value written or read, so one
 * walk over the data serves the encoder and the decoder.
 */
#ifndef HIC_METHODS_OBJECT_NUMBERS_H
#define HIC_METHODS_OBJECT_NUMBERS_H

#include "entropy/arithmetic.h"

typedef struct hic_number_coder {
    bool is_writing;
    hic_arithmetic_writer writer;
    hic_arithmetic_reader reader;
} hic_number_coder;

static inline hic_number_coder hic_number_writer(hic_bytes *out) {
    return (hic_number_coder){.is_writing = true, .writer = hic_start_arithmetic_writer(out)};
}

static inline hic_number_coder hic_number_reader(hic_cursor *in) {
    return (hic_number_coder){.reader = hic_start_arithmetic_reader(in)};
}

/* Inlining keeps the coder in registers, and drops the direction that is not taken. */
#define HIC_CODER_INLINE static inline __attribute__((always_inline))

HIC_CODER_INLINE bool hic_code_bit(hic_number_coder *coder, hic_bit_model *model, bool bit) {
    if (!coder->is_writing)
        return hic_get_modelled_bit(&coder->reader, model);
    hic_put_modelled_bit(&coder->writer, model, bit);
    return bit;
}

/* A magnitude has at most this many bits under its top one. */
enum { HIC_MAX_LOW_BITS = 27 };

/* Starts zeroed. */
typedef struct hic_number_model {
    hic_bit_model is_nonzero;
    hic_bit_model is_longer[HIC_MAX_LOW_BITS];
    hic_bit_model second_bit[HIC_MAX_LOW_BITS];
} hic_number_model;

/* For magnitudes from 1: the length in unary, then the bits under the top one. */
HIC_CODER_INLINE uint32_t hic_code_magnitude(hic_number_coder *coder, hic_number_model *model,
                                             uint32_t magnitude) {
    unsigned length = 0;
    while (length < HIC_MAX_LOW_BITS &&
           hic_code_bit(coder, &model->is_longer[length], magnitude >> (length + 1)))
        length++;
    uint32_t coded = 1;
    for (unsigned bit = length; bit-- > 0;) {
        hic_bit_model even_cdf = {0};
        hic_bit_model *cdf = coded == 1 ? &model->second_bit[bit] : &even_cdf;
        coded = coded << 1 | hic_code_bit(coder, cdf, magnitude >> bit & 1);
    }
    return coded;
}

HIC_CODER_INLINE int32_t hic_code_number(hic_number_coder *coder, hic_number_model *model,
                                         hic_bit_model *sign, int32_t number) {
    if (!hic_code_bit(coder, &model->is_nonzero, number != 0))
        return 0;
    const int32_t magnitude = (int32_t)hic_code_magnitude(coder, model, HIC_MAX(number, -number));
    return hic_code_bit(coder, sign, number < 0) ? -magnitude : magnitude;
}

#endif
