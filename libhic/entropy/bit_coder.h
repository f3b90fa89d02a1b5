/*
 * The arithmetic coder in either direction. Each call takes the value to write, which a reader
 * leaves at any value, and returns the value written or read. So one walk over the data serves the
 * encoder and the decoder.
 */
#ifndef HIC_ENTROPY_BIT_CODER_H
#define HIC_ENTROPY_BIT_CODER_H

#include "entropy/arithmetic.h"

typedef struct hic_bit_coder {
    bool is_writing;
    hic_arithmetic_writer writer;
    hic_arithmetic_reader reader;
} hic_bit_coder;

static inline hic_bit_coder hic_coder_into(hic_bytes *out) {
    return (hic_bit_coder){.is_writing = true, .writer = hic_start_arithmetic_writer(out)};
}

static inline hic_bit_coder hic_coder_from(hic_cursor *in) {
    return (hic_bit_coder){.reader = hic_start_arithmetic_reader(in)};
}

/* Inlining keeps the coder in registers, and drops the direction that is not taken. */
#define HIC_CODER_INLINE static inline __attribute__((always_inline))

HIC_CODER_INLINE bool hic_code_bit(hic_bit_coder *coder, hic_bit_model *model, bool bit) {
    if (!coder->is_writing)
        return hic_get_modelled_bit(&coder->reader, model);
    hic_put_modelled_bit(&coder->writer, model, bit);
    return bit;
}

/* The chance is made odd, as a model's is. */
HIC_CODER_INLINE bool hic_code_bit_with_chance(hic_bit_coder *coder, uint32_t chance, bool bit) {
    if (!coder->is_writing)
        return hic_get_bit_with_chance(&coder->reader, chance | 1);
    hic_put_bit_with_chance(&coder->writer, chance | 1, bit);
    return bit;
}

#endif
