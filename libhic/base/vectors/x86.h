/* What lanes.h needs of SSE4.1, and the operations on 128 bits that are not in its table. */
#ifndef HIC_BASE_VECTORS_X86_H
#define HIC_BASE_VECTORS_X86_H

#include <smmintrin.h>

#include "base/vectors/types.h"

#define V128_UNARY(x86, neon, neon_type, wasm, a) _mm_##x86(a)
#define V128_BINARY(x86, neon, neon_type, wasm, a, b) _mm_##x86(a, b)

#define v128_shift_bytes_up(a, count) _mm_slli_si128(a, count)

VECTOR_INLINE v128 v128_select(v128 mask, v128 set, v128 clear) {
    return _mm_blendv_epi8(clear, set, mask);
}

VECTOR_INLINE v128 v128_blend_odd_16(v128 even, v128 odd) {
    return _mm_blend_epi16(even, odd, 0xaa);
}

VECTOR_INLINE v128 v128_unzip_even_32(v128 a, v128 b) {
    return (v128)_mm_shuffle_ps((__m128)a, (__m128)b, 0x88);
}

VECTOR_INLINE v128 v128_unzip_odd_32(v128 a, v128 b) {
    return (v128)_mm_shuffle_ps((__m128)a, (__m128)b, 0xdd);
}

VECTOR_INLINE v128 v128_lookup_8(v128 table, v128 indices) {
    return _mm_shuffle_epi8(table, _mm_adds_epu8(indices, _mm_set1_epi8(0x70)));
}

VECTOR_INLINE v128 v128_widen_u8(v128 a) { return _mm_cvtepu8_epi16(a); }
VECTOR_INLINE v128 v128_widen_s16(v128 a) { return _mm_cvtepi16_epi32(a); }
VECTOR_INLINE bool v128_are_disjoint(v128 a, v128 b) { return _mm_testz_si128(a, b); }

VECTOR_INLINE uint32_t v128_signs_8(v128 low, v128 high) {
    return (uint32_t)_mm_movemask_epi8(low) | (uint32_t)_mm_movemask_epi8(high) << 16;
}

VECTOR_INLINE uint32_t v128_signs_32(v128 low, v128 high) {
    return (uint32_t)_mm_movemask_epi8(
        _mm_packs_epi16(_mm_packs_epi32(low, high), _mm_setzero_si128()));
}

/* Lanes cannot shift apart before AVX2, so they are multiplied. 2^31 overflows to its own bits. */
VECTOR_INLINE v128 powers_of_two(v128 exponents) {
    return _mm_cvttps_epi32((__m128)(((v128_u32)exponents + 127) << 23));
}

VECTOR_INLINE v128 v128_shl_each_32(v128 a, v128 counts) {
    return _mm_mullo_epi32(a, powers_of_two(counts));
}

VECTOR_INLINE v128 v128_shr_each_u32(v128 a, v128 counts) {
    const v128 factors = powers_of_two((v128)(31 - (v128_u32)counts));
    const v128 even = _mm_mul_epu32(a, factors);
    const v128 odd = _mm_mul_epu32(_mm_srli_epi64(a, 32), _mm_srli_epi64(factors, 32));
    return _mm_blend_epi16(_mm_srli_epi64(even, 31), _mm_add_epi64(odd, odd), 0xcc);
}

#endif
