/* What lanes.h needs of NEON, and the operations on 128 bits that are not in its table. */
#ifndef HIC_BASE_VECTORS_NEON_H
#define HIC_BASE_VECTORS_NEON_H

#include <arm_neon.h>

#include "base/vectors/types.h"

#define V128_UNARY(x86, neon, neon_type, wasm, a) (v128) neon((neon_type##_t)(a))
#define V128_BINARY(x86, neon, neon_type, wasm, a, b)                                              \
    (v128) neon((neon_type##_t)(a), (neon_type##_t)(b))

/* ---- Entries of the table that take more than one instruction ---- */

#define neon_pack_s16_s8(a, b) vqmovn_high_s16(vqmovn_s16(a), b)
#define neon_pack_s16_u8(a, b) vqmovun_high_s16(vqmovun_s16(a), b)
#define neon_pack_s32_s16(a, b) vqmovn_high_s32(vqmovn_s32(a), b)
#define neon_pack_s32_u16(a, b) vqmovun_high_s32(vqmovun_s32(a), b)

VECTOR_INLINE int16x8_t neon_mul_high_s16(int16x8_t a, int16x8_t b) {
    return vuzp2q_s16((int16x8_t)vmull_s16(vget_low_s16(a), vget_low_s16(b)),
                      (int16x8_t)vmull_high_s16(a, b));
}

VECTOR_INLINE uint16x8_t neon_mul_high_u16(uint16x8_t a, uint16x8_t b) {
    return vuzp2q_u16((uint16x8_t)vmull_u16(vget_low_u16(a), vget_low_u16(b)),
                      (uint16x8_t)vmull_high_u16(a, b));
}

VECTOR_INLINE int32x4_t neon_dot_s16(int16x8_t a, int16x8_t b) {
    return vpaddq_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b));
}

VECTOR_INLINE int16x8_t neon_dot_u8_s8(uint16x8_t a, uint16x8_t b) {
    return vqaddq_s16((int16x8_t)(a & 0xff) * ((int16x8_t)(b << 8) >> 8),
                      (int16x8_t)(a >> 8) * ((int16x8_t)b >> 8));
}

VECTOR_INLINE int16x8_t neon_sign_16(int16x8_t a, int16x8_t signs) {
    return vmulq_s16(a, vmaxq_s16(vminq_s16(signs, vdupq_n_s16(1)), vdupq_n_s16(-1)));
}

/* ---- The other operations ---- */

#define v128_shift_bytes_up(a, count) (v128) vextq_u8(vdupq_n_u8(0), (uint8x16_t)(a), 16 - (count))

VECTOR_INLINE v128 v128_select(v128 mask, v128 set, v128 clear) {
    return (v128)vbslq_u8((uint8x16_t)mask, (uint8x16_t)set, (uint8x16_t)clear);
}

VECTOR_INLINE v128 v128_blend_odd_16(v128 even, v128 odd) {
    return v128_select((v128)vdupq_n_u32(0xffff), even, odd);
}

VECTOR_INLINE v128 v128_unzip_even_32(v128 a, v128 b) {
    return (v128)vuzp1q_u32((uint32x4_t)a, (uint32x4_t)b);
}

VECTOR_INLINE v128 v128_unzip_odd_32(v128 a, v128 b) {
    return (v128)vuzp2q_u32((uint32x4_t)a, (uint32x4_t)b);
}

VECTOR_INLINE v128 v128_lookup_8(v128 table, v128 indices) {
    return (v128)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)indices);
}

VECTOR_INLINE v128 v128_widen_u8(v128 a) { return (v128)vmovl_u8(vget_low_u8((uint8x16_t)a)); }
VECTOR_INLINE v128 v128_widen_s16(v128 a) { return (v128)vmovl_s16(vget_low_s16((int16x8_t)a)); }

VECTOR_INLINE bool v128_are_disjoint(v128 a, v128 b) {
    return vmaxvq_u32((uint32x4_t)(a & b)) == 0;
}

/* NEON cannot collect sign bits, so each lane is given its bit's value and they are added. */
VECTOR_INLINE uint32_t v128_signs_8(v128 low, v128 high) {
    const uint8x16_t bits = (uint8x16_t)vdupq_n_u64(UINT64_C(0x8040201008040201));
    uint8x16_t sums =
        vpaddq_u8(vcltzq_s8((int8x16_t)low) & bits, vcltzq_s8((int8x16_t)high) & bits);
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u32((uint32x4_t)vpaddq_u8(sums, sums), 0);
}

VECTOR_INLINE uint32_t v128_signs_32(v128 low, v128 high) {
    const uint16x8_t bits = {1, 2, 4, 8, 16, 32, 64, 128};
    return vaddvq_u16(vcltzq_s16(vuzp2q_s16((int16x8_t)low, (int16x8_t)high)) & bits);
}

VECTOR_INLINE v128 v128_shl_each_32(v128 a, v128 counts) {
    return (v128)vshlq_u32((uint32x4_t)a, (int32x4_t)counts);
}

VECTOR_INLINE v128 v128_shr_each_u32(v128 a, v128 counts) {
    return (v128)vshlq_u32((uint32x4_t)a, vnegq_s32((int32x4_t)counts));
}

#endif
