/*
 * The arithmetic code in either direction, so that one model serves the encoder and the decoder.
 * Every `code_` function takes the value to write, which a decoder leaves at any value, and
 * returns the value that was written or read.
 */
#ifndef HIC_METHODS_MIXING_BIT_CODER_H
#define HIC_METHODS_MIXING_BIT_CODER_H

#include "entropy/arithmetic.h"

/* A stream ends in this many zeros, which are not stored. */
enum { IMPLIED_NBYTES = 3 };

typedef struct bit_coder {
    bool is_decoder;
    hic_arithmetic_writer writer;
    hic_arithmetic_reader reader;
} bit_coder;

static inline unsigned code_modelled_bit(bit_coder *coder, hic_bit_model *model, unsigned bit) {
    if (coder->is_decoder)
        return hic_get_modelled_bit(&coder->reader, model);
    hic_put_modelled_bit(&coder->writer, model, bit);
    return bit;
}

/* `chance` is that of a 1, in 1/65536. */
static inline unsigned code_bit(bit_coder *coder, uint32_t chance, unsigned bit) {
    hic_bit_model model = {.bias = (int32_t)(chance << 8) - (1 << 23)};
    if (coder->is_decoder)
        return hic_get_modelled_bit(&coder->reader, &model);
    hic_put_modelled_bit(&coder->writer, &model, bit);
    return bit;
}

#endif
