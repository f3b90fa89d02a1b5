/* What lanes.h needs of WebAssembly, and the operations on 128 bits that are not in its table. */
#ifndef HIC_BASE_VECTORS_WASM_H
#define HIC_BASE_VECTORS_WASM_H

#include <wasm_simd128.h>

#include "base/vectors/types.h"

#define V128_UNARY(x86, neon, neon_type, wasm, a) (v128) wasm_##wasm((v128_t)(a))
#define V128_BINARY(x86, neon, neon_type, wasm, a, b) (v128) wasm_##wasm((v128_t)(a), (v128_t)(b))

/* ---- Entries of the table that have no instruction of their own ---- */

#define wasm_zip_low_8(a, b)                                                                       \
    wasm_i8x16_shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23)
#define wasm_zip_high_8(a, b)                                                                      \
    wasm_i8x16_shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31)
#define wasm_zip_low_16(a, b) wasm_i16x8_shuffle(a, b, 0, 8, 1, 9, 2, 10, 3, 11)
#define wasm_zip_high_16(a, b) wasm_i16x8_shuffle(a, b, 4, 12, 5, 13, 6, 14, 7, 15)
#define wasm_zip_low_32(a, b) wasm_i32x4_shuffle(a, b, 0, 4, 1, 5)
#define wasm_zip_high_32(a, b) wasm_i32x4_shuffle(a, b, 2, 6, 3, 7)
#define wasm_zip_low_64(a, b) wasm_i64x2_shuffle(a, b, 0, 2)
#define wasm_zip_high_64(a, b) wasm_i64x2_shuffle(a, b, 1, 3)
#define wasm_unzip_odd_16(a, b) wasm_i16x8_shuffle(a, b, 1, 3, 5, 7, 9, 11, 13, 15)

VECTOR_INLINE v128_t wasm_mul_high_s16(v128_t a, v128_t b) {
    return wasm_unzip_odd_16(wasm_i32x4_extmul_low_i16x8(a, b), wasm_i32x4_extmul_high_i16x8(a, b));
}

VECTOR_INLINE v128_t wasm_mul_high_u16(v128_t a, v128_t b) {
    return wasm_unzip_odd_16(wasm_u32x4_extmul_low_u16x8(a, b), wasm_u32x4_extmul_high_u16x8(a, b));
}

VECTOR_INLINE v128_t wasm_dot_u8_s8(v128_t a, v128_t b) {
    const v128_t even =
        wasm_i16x8_mul(a & wasm_i16x8_splat(0xff), wasm_i16x8_shr(wasm_i16x8_shl(b, 8), 8));
    return wasm_i16x8_add_sat(even, wasm_i16x8_mul(wasm_u16x8_shr(a, 8), wasm_i16x8_shr(b, 8)));
}

VECTOR_INLINE v128_t wasm_sign_16(v128_t a, v128_t signs) {
    return wasm_i16x8_mul(
        a, wasm_i16x8_max(wasm_i16x8_min(signs, wasm_i16x8_splat(1)), wasm_i16x8_splat(-1)));
}

/* ---- The other operations ---- */

#define v128_shift_bytes_up(a, n)                                                                  \
    (v128)                                                                                         \
        wasm_i8x16_shuffle(wasm_i8x16_splat(0), (v128_t)(a), 16 - (n), 17 - (n), 18 - (n),         \
                           19 - (n), 20 - (n), 21 - (n), 22 - (n), 23 - (n), 24 - (n), 25 - (n),   \
                           26 - (n), 27 - (n), 28 - (n), 29 - (n), 30 - (n), 31 - (n))

VECTOR_INLINE v128 v128_select(v128 mask, v128 set, v128 clear) {
    return (v128)wasm_v128_bitselect((v128_t)set, (v128_t)clear, (v128_t)mask);
}

VECTOR_INLINE v128 v128_blend_odd_16(v128 even, v128 odd) {
    return v128_select((v128)wasm_i32x4_splat(0xffff), even, odd);
}

VECTOR_INLINE v128 v128_unzip_even_32(v128 a, v128 b) {
    return (v128)wasm_i32x4_shuffle((v128_t)a, (v128_t)b, 0, 2, 4, 6);
}

VECTOR_INLINE v128 v128_unzip_odd_32(v128 a, v128 b) {
    return (v128)wasm_i32x4_shuffle((v128_t)a, (v128_t)b, 1, 3, 5, 7);
}

VECTOR_INLINE v128 v128_lookup_8(v128 table, v128 indices) {
    return (v128)wasm_i8x16_swizzle((v128_t)table, (v128_t)indices);
}

VECTOR_INLINE v128 v128_widen_u8(v128 a) { return (v128)wasm_u16x8_extend_low_u8x16((v128_t)a); }
VECTOR_INLINE v128 v128_widen_s16(v128 a) { return (v128)wasm_i32x4_extend_low_i16x8((v128_t)a); }
VECTOR_INLINE bool v128_are_disjoint(v128 a, v128 b) {
    return !wasm_v128_any_true((v128_t)(a & b));
}

VECTOR_INLINE uint32_t v128_signs_8(v128 low, v128 high) {
    return wasm_i8x16_bitmask((v128_t)low) | (uint32_t)wasm_i8x16_bitmask((v128_t)high) << 16;
}

VECTOR_INLINE uint32_t v128_signs_32(v128 low, v128 high) {
    return wasm_i16x8_bitmask(wasm_i16x8_narrow_i32x4((v128_t)low, (v128_t)high));
}

/* Lanes cannot shift apart, so they are multiplied. Each byte of a factor is looked up. */
VECTOR_INLINE v128_t powers_of_two(v128_t exponents) {
    const v128_t in_each_byte = wasm_i8x16_shuffle(exponents, exponents, 0, 0, 0, 0, 4, 4, 4, 4, 8,
                                                   8, 8, 8, 12, 12, 12, 12);
    return wasm_i8x16_swizzle(wasm_u64x2_make(UINT64_C(0x8040201008040201), 0),
                              wasm_i8x16_sub(in_each_byte, wasm_i32x4_splat(0x18100800)));
}

VECTOR_INLINE v128 v128_shl_each_32(v128 a, v128 counts) {
    return (v128)wasm_i32x4_mul((v128_t)a, powers_of_two((v128_t)counts));
}

VECTOR_INLINE v128 v128_shr_each_u32(v128 a, v128 counts) {
    const v128_t factors = powers_of_two(31 - (v128_t)counts);
    const v128_t low = wasm_u64x2_extmul_low_u32x4((v128_t)a, factors);
    const v128_t high = wasm_u64x2_extmul_high_u32x4((v128_t)a, factors);
    return v128_unzip_even_32((v128)wasm_u64x2_shr(low, 31), (v128)wasm_u64x2_shr(high, 31));
}

#endif
