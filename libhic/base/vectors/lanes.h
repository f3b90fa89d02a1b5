/*
 * The operations that treat each half of a vector alike. Each line defines v128_NAME and
 * v256_NAME. A name ends with its lanes: their bits, after s, u or f where the kind matters.
 */
#ifndef HIC_BASE_VECTORS_LANES_H
#define HIC_BASE_VECTORS_LANES_H

#ifdef HIC_VECTOR_AVX2
#include "base/vectors/v256_avx2.h"
#else
#include "base/vectors/v256_pair.h"
#endif

/* ---- Those that C has an operator for ---- */

#define OPERATOR(name, lane, op)                                                                   \
    VECTOR_INLINE v128 v128_##name(v128 a, v128 b) {                                               \
        return (v128)((v128_##lane)a op(v128_##lane) b);                                           \
    }                                                                                              \
    VECTOR_INLINE v256 v256_##name(v256 a, v256 b) { return V256_OPERATOR(name, lane, op, a, b); }

#define SHIFT(name, lane, op)                                                                      \
    VECTOR_INLINE v128 v128_##name(v128 a, int count) { return (v128)((v128_##lane)a op count); }  \
    VECTOR_INLINE v256 v256_##name(v256 a, int count) {                                            \
        return V256_SHIFT(name, lane, op, a, count);                                               \
    }

#define SPLAT(name, lane, type)                                                                    \
    VECTOR_INLINE v128 v128_##name(type value) { return (v128)((v128_##lane){0} + value); }        \
    VECTOR_INLINE v256 v256_##name(type value) { return V256_SPLAT(name, lane, value); }

#define CONVERT(name, from, to)                                                                    \
    VECTOR_INLINE v128 v128_##name(v128 a) {                                                       \
        return (v128) __builtin_convertvector((v128_##from)a, v128_##to);                          \
    }                                                                                              \
    VECTOR_INLINE v256 v256_##name(v256 a) { return V256_CONVERT(name, from, to, a); }

OPERATOR(and, u32, &)
OPERATOR(and_not, u32, &~)
OPERATOR(or, u32, |)
OPERATOR(xor, u32, ^)

OPERATOR(add_8, u8, +)
OPERATOR(add_16, u16, +)
OPERATOR(add_32, u32, +)
OPERATOR(add_f32, f32, +)
OPERATOR(sub_8, u8, -)
OPERATOR(sub_16, u16, -)
OPERATOR(sub_32, u32, -)
OPERATOR(sub_f32, f32, -)
OPERATOR(mul_16, u16, *)
OPERATOR(mul_32, u32, *)
OPERATOR(mul_f32, f32, *)
OPERATOR(div_f32, f32, /)

/* All ones where it holds. */
OPERATOR(equal_8, u8, ==)
OPERATOR(equal_16, u16, ==)
OPERATOR(equal_32, u32, ==)
OPERATOR(greater_s16, s16, >)
OPERATOR(greater_s32, s32, >)

SHIFT(shl_8, u8, <<)
SHIFT(shl_16, u16, <<)
SHIFT(shl_32, u32, <<)
SHIFT(shr_s8, s8, >>)
SHIFT(shr_u8, u8, >>)
SHIFT(shr_s16, s16, >>)
SHIFT(shr_u16, u16, >>)
SHIFT(shr_s32, s32, >>)
SHIFT(shr_u32, u32, >>)

SPLAT(splat_8, u8, uint8_t)
SPLAT(splat_16, u16, uint16_t)
SPLAT(splat_32, u32, uint32_t)
SPLAT(splat_64, u64, uint64_t)
SPLAT(splat_f32, f32, float)

CONVERT(s32_to_f32, s32, f32)
/* Rounds toward 0. The result must fit. */
CONVERT(f32_to_s32, f32, s32)

#undef OPERATOR
#undef SHIFT
#undef SPLAT
#undef CONVERT

/* ---- Those that each instruction set has its own name for ---- */

#define UNARY(name, x86, neon, neon_type, wasm)                                                    \
    VECTOR_INLINE v128 v128_##name(v128 a) { return V128_UNARY(x86, neon, neon_type, wasm, a); }   \
    VECTOR_INLINE v256 v256_##name(v256 a) { return V256_UNARY(name, x86, a); }

#define BINARY(name, x86, neon, neon_type, wasm)                                                   \
    VECTOR_INLINE v128 v128_##name(v128 a, v128 b) {                                               \
        return V128_BINARY(x86, neon, neon_type, wasm, a, b);                                      \
    }                                                                                              \
    VECTOR_INLINE v256 v256_##name(v256 a, v256 b) { return V256_BINARY(name, x86, a, b); }

UNARY(abs_s16, abs_epi16, vabsq_s16, int16x8, i16x8_abs)
UNARY(abs_s32, abs_epi32, vabsq_s32, int32x4, i32x4_abs)

BINARY(min_u8, min_epu8, vminq_u8, uint8x16, u8x16_min)
BINARY(max_u8, max_epu8, vmaxq_u8, uint8x16, u8x16_max)
BINARY(min_s16, min_epi16, vminq_s16, int16x8, i16x8_min)
BINARY(max_s16, max_epi16, vmaxq_s16, int16x8, i16x8_max)
BINARY(min_u16, min_epu16, vminq_u16, uint16x8, u16x8_min)
BINARY(max_u16, max_epu16, vmaxq_u16, uint16x8, u16x8_max)
BINARY(min_s32, min_epi32, vminq_s32, int32x4, i32x4_min)
BINARY(max_s32, max_epi32, vmaxq_s32, int32x4, i32x4_max)

BINARY(sub_sat_u8, subs_epu8, vqsubq_u8, uint8x16, u8x16_sub_sat)
BINARY(add_sat_s16, adds_epi16, vqaddq_s16, int16x8, i16x8_add_sat)
BINARY(sub_sat_s16, subs_epi16, vqsubq_s16, int16x8, i16x8_sub_sat)
BINARY(add_sat_u16, adds_epu16, vqaddq_u16, uint16x8, u16x8_add_sat)
BINARY(sub_sat_u16, subs_epu16, vqsubq_u16, uint16x8, u16x8_sub_sat)

/* Rounded up. */
BINARY(average_u16, avg_epu16, vrhaddq_u16, uint16x8, u16x8_avgr)
/* a, 0 or -a, by the sign of b. */
BINARY(sign_16, sign_epi16, neon_sign_16, int16x8, sign_16)

BINARY(mul_high_s16, mulhi_epi16, neon_mul_high_s16, int16x8, mul_high_s16)
BINARY(mul_high_u16, mulhi_epu16, neon_mul_high_u16, uint16x8, mul_high_u16)
/* (a b + 2^14) >> 15. The sets differ where both are -32768. */
BINARY(mul_q15, mulhrs_epi16, vqrdmulhq_s16, int16x8, i16x8_q15mulr_sat)
/* The sums of pairs of products, in lanes twice as wide. Those of bytes saturate. */
BINARY(dot_s16, madd_epi16, neon_dot_s16, int16x8, i32x4_dot_i16x8)
BINARY(dot_u8_s8, maddubs_epi16, neon_dot_u8_s8, uint16x8, dot_u8_s8)

/* Bytes of `a` by the indices in `b`: below 16, or from 128 on for a 0. The sets differ between. */
BINARY(shuffle_8, shuffle_epi8, vqtbl1q_u8, uint8x16, i8x16_swizzle)

/* The lanes of `a` and then of `b`, narrowed with saturation. */
BINARY(pack_s16_s8, packs_epi16, neon_pack_s16_s8, int16x8, i8x16_narrow_i16x8)
BINARY(pack_s16_u8, packus_epi16, neon_pack_s16_u8, int16x8, u8x16_narrow_i16x8)
BINARY(pack_s32_s16, packs_epi32, neon_pack_s32_s16, int32x4, i16x8_narrow_i32x4)
BINARY(pack_s32_u16, packus_epi32, neon_pack_s32_u16, int32x4, u16x8_narrow_i32x4)

/* Lanes of `a` and of `b` in turn, from their low or their high 64 bits. */
BINARY(zip_low_8, unpacklo_epi8, vzip1q_u8, uint8x16, zip_low_8)
BINARY(zip_high_8, unpackhi_epi8, vzip2q_u8, uint8x16, zip_high_8)
BINARY(zip_low_16, unpacklo_epi16, vzip1q_u16, uint16x8, zip_low_16)
BINARY(zip_high_16, unpackhi_epi16, vzip2q_u16, uint16x8, zip_high_16)
BINARY(zip_low_32, unpacklo_epi32, vzip1q_u32, uint32x4, zip_low_32)
BINARY(zip_high_32, unpackhi_epi32, vzip2q_u32, uint32x4, zip_high_32)
BINARY(zip_low_64, unpacklo_epi64, vzip1q_u64, uint64x2, zip_low_64)
BINARY(zip_high_64, unpackhi_epi64, vzip2q_u64, uint64x2, zip_high_64)

#undef UNARY
#undef BINARY

#endif
