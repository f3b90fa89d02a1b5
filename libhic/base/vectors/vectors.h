/*
 * What vector kernels are written with. A v256 is one AVX2 register, or two of SSE4.1, NEON or
 * WebAssembly, so each *_vector.c is compiled for both widths from one source.
 *
 * lanes.h lists the operations on lanes, and v256_pair.h those on halves, memory and masks.
 */
#ifndef HIC_BASE_VECTORS_VECTORS_H
#define HIC_BASE_VECTORS_VECTORS_H

#include "base/vectors/lanes.h"

VECTOR_INLINE v256 v256_zero(void) { return v256_splat_32(0); }
VECTOR_INLINE v256 v256_not(v256 a) { return v256_xor(a, v256_splat_32(UINT32_MAX)); }

VECTOR_INLINE v256 load_halves(const void *low, const void *high) {
    return v256_of(v128_load(low), v128_load(high));
}

/* Stores what a low and a high zip gave, so that the lanes are in order across the halves. */
VECTOR_INLINE void store_zipped(void *to, v256 low, v256 high) {
    store(to, v256_lows(low, high));
    store((uint8_t *)to + 32, v256_highs(low, high));
}

/* All the lanes in 128 bits, narrowed with saturation. */
VECTOR_INLINE v128 narrow_s16_u8(v256 a) { return v128_pack_s16_u8(v256_low(a), v256_high(a)); }
VECTOR_INLINE v128 narrow_s32_s16(v256 a) { return v128_pack_s32_s16(v256_low(a), v256_high(a)); }
VECTOR_INLINE v128 narrow_s32_u16(v256 a) { return v128_pack_s32_u16(v256_low(a), v256_high(a)); }

VECTOR_INLINE unsigned bit_count(uint32_t mask) { return (unsigned)__builtin_popcount(mask); }
VECTOR_INLINE unsigned bit_count_64(uint64_t mask) { return (unsigned)__builtin_popcountll(mask); }

#endif
