/* Small numbers: their codes in bit streams, and a little arithmetic. */
#ifndef HIC_METHODS_HGI_RANS_CODES_H
#define HIC_METHODS_HGI_RANS_CODES_H

#include "entropy/bits.h"

/* 0, -1, 1, -2, ... as 0, 1, 2, 3, ... */
static inline uint32_t hgi_fold(int32_t value) {
    return (uint32_t)value << 1 ^ (uint32_t)(value >> 31);
}

static inline int32_t hgi_unfold(uint32_t code) { return (int32_t)(code >> 1 ^ -(code & 1)); }

/* Exp-Golomb code: the value without its low `order` bits in gamma code, then those bits. */
static inline void hgi_put_golomb(hic_bit_writer *writer, uint32_t value, unsigned order) {
    hic_put_gamma(writer, value >> order);
    hic_put_bits(writer, value & ((1U << order) - 1), order);
}

static inline uint32_t hgi_get_golomb(hic_bit_reader *reader, unsigned order) {
    const uint32_t high = hic_get_gamma(reader);
    return high << order | hic_get_bits(reader, order);
}

static inline unsigned hgi_golomb_length(uint32_t value, unsigned order) {
    return 2 * hic_bit_length((value >> order) + UINT64_C(1)) - 1 + order;
}

static inline uint64_t hgi_common_divisor(uint64_t a, uint64_t b) {
    while (b) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

#endif
