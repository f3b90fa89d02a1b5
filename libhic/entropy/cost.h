/*
 * Code lengths for an encoder's choices. They are integers because log2 from
 * libm differs between machines, and the file must not.
 */
#ifndef HIC_ENTROPY_COST_H
#define HIC_ENTROPY_COST_H

#include "base/sizes.h"

/* Costs are counted in units of 1/HIC_BIT of a bit. */
enum { HIC_BIT = 1 << 16 };

/* log2(value) in those units, within 0.0002 bit, never falling as value rises; 0 for 0. */
static inline uint32_t hic_log2(uint64_t value) {
    const unsigned whole = hic_bit_length(value >> 1);
    const int64_t x = (int64_t)(value << (63 - whole) << 1 >> 48);
    /* log2(1 + x) is near x + x (1 - x) (0.4381 - 0.2367 x + 0.0803 x^2). */
    const int64_t bend = 28711 - (x * (15512 - (x * 5263 >> 16)) >> 16);
    return (whole << 16) + (uint32_t)(x + (x * (HIC_BIT - x) * bend >> 32));
}

/* The cost of all the counted symbols under their own frequencies. */
static inline uint64_t hic_entropy(const uint32_t *counts, size_t symbol_count) {
    uint64_t total = 0;
    uint64_t saved = 0;
    for (size_t symbol = 0; symbol < symbol_count; symbol++) {
        total += counts[symbol];
        saved += (uint64_t)counts[symbol] * hic_log2(counts[symbol]);
    }
    return total * hic_log2(total) - saved;
}

#endif
