/* A v256 as two registers of 128 bits. v256_avx2.h has the same operations. */
#ifndef HIC_BASE_VECTORS_V256_PAIR_H
#define HIC_BASE_VECTORS_V256_PAIR_H

#include "base/vectors/v128.h"

/* Not a vector type of 32 bytes, which GCC would compare and shuffle lane by lane. */
typedef struct v256 {
    v128 low, high;
} v256;

#define V256_UNARY(name, x86, a) v256_of(v128_##name((a).low), v128_##name((a).high))
#define V256_BINARY(name, x86, a, b)                                                               \
    v256_of(v128_##name((a).low, (b).low), v128_##name((a).high, (b).high))
#define V256_OPERATOR(name, lane, op, a, b) V256_BINARY(name, , a, b)
#define V256_SHIFT(name, lane, op, a, count)                                                       \
    v256_of(v128_##name((a).low, count), v128_##name((a).high, count))
#define V256_SPLAT(name, lane, value) v256_twice(v128_##name(value))
#define V256_CONVERT(name, from, to, a) V256_UNARY(name, , a)

/* ---- Halves and memory ---- */

VECTOR_INLINE v256 v256_of(v128 low, v128 high) { return (v256){low, high}; }
VECTOR_INLINE v256 v256_twice(v128 half) { return (v256){half, half}; }
VECTOR_INLINE v128 v256_low(v256 a) { return a.low; }
VECTOR_INLINE v128 v256_high(v256 a) { return a.high; }
VECTOR_INLINE v256 v256_lows(v256 a, v256 b) { return (v256){a.low, b.low}; }
VECTOR_INLINE v256 v256_highs(v256 a, v256 b) { return (v256){a.high, b.high}; }
VECTOR_INLINE v256 v256_low_high(v256 a, v256 b) { return (v256){a.low, b.high}; }
VECTOR_INLINE v256 v256_high_low(v256 a, v256 b) { return (v256){a.high, b.low}; }

/* An operation that keeps half of each vector, with all that it keeps of `a` before that of `b`. */
#define V256_IN_ORDER(operation, a, b)                                                             \
    v256_of(v128_##operation((a).low, (a).high), v128_##operation((b).low, (b).high))

VECTOR_INLINE v256 load(const void *from) {
    return (v256){v128_load(from), v128_load((const uint8_t *)from + 16)};
}

/* From a multiple of 16 bytes, which SSE can take straight into an operation. */
VECTOR_INLINE v256 load_aligned(const void *from) {
    return load(__builtin_assume_aligned(from, 16));
}

VECTOR_INLINE void store(void *to, v256 a) {
    v128_store(to, a.low);
    v128_store((uint8_t *)to + 16, a.high);
}

/* Eight bytes at the start of each half. The rest is undefined. */
VECTOR_INLINE v256 load_64_halves(const void *low, const void *high) {
    return (v256){v128_load_64(low), v128_load_64(high)};
}

VECTOR_INLINE v256 load_u8_as_16(const uint8_t *from) {
    return (v256){v128_widen_u8(v128_load_64(from)), v128_widen_u8(v128_load_64(from + 8))};
}

VECTOR_INLINE v256 load_s16_as_32(const int16_t *from) {
    return (v256){v128_widen_s16(v128_load_64(from)), v128_widen_s16(v128_load_64(from + 4))};
}

/* Of the first eight bytes. */
VECTOR_INLINE v256 v256_u8_as_32(v128 bytes) {
    const v128 words = v128_widen_u8(bytes);
    return (v256){v128_widen_s16(words), v128_widen_s16((v128){words[1], words[1]})};
}

#define V256_WORDS_32(a, b, c, d, e, f, g, h)                                                      \
    v256_of((v128)(v128_u32){a, b, c, d}, (v128)(v128_u32){e, f, g, h})

/* One register, with C's operators, for a loop that keeps more sums than pairs have room for. */
typedef v128_f32 native_floats;

VECTOR_INLINE native_floats load_native_floats(const float *from) {
    return (native_floats)v128_load(from);
}

/* In each 128 bits: the sums of the pairs of `a`, and then of `b`. */
VECTOR_INLINE native_floats add_neighbours(native_floats a, native_floats b) {
    return (native_floats){a[0], a[2], b[0], b[2]} + (native_floats){a[1], a[3], b[1], b[3]};
}

/* The table need not be aligned. */
VECTOR_INLINE v256 v256_gather_32_by_bytes(const void *table, const uint8_t indices[8]) {
    uint32_t found[8];
    for (int lane = 0; lane < 8; lane++)
        memcpy(&found[lane], (const uint8_t *)table + sizeof *found * indices[lane], sizeof *found);
    return V256_WORDS_32(found[0], found[1], found[2], found[3], found[4], found[5], found[6],
                         found[7]);
}

VECTOR_INLINE v256 v256_gather_32(const uint32_t *table, const uint32_t indices[8]) {
    return V256_WORDS_32(table[indices[0]], table[indices[1]], table[indices[2]], table[indices[3]],
                         table[indices[4]], table[indices[5]], table[indices[6]],
                         table[indices[7]]);
}

/* ---- Within each half ---- */

/* Zeros come in. The count is a constant, and `a` has no side effect. */
#define v256_shift_bytes_up(a, count) V256_SHIFT(shift_bytes_up, , , a, count)

/* Each byte of the mask is all ones or 0. */
VECTOR_INLINE v256 v256_select(v256 mask, v256 set, v256 clear) {
    return (v256){v128_select(mask.low, set.low, clear.low),
                  v128_select(mask.high, set.high, clear.high)};
}

/* The even lanes of one vector and the odd lanes of another, where they are. */
VECTOR_INLINE v256 v256_blend_odd_16(v256 even, v256 odd) {
    return V256_BINARY(blend_odd_16, , even, odd);
}

/* Every second lane of `a`, and then of `b`. */
VECTOR_INLINE v256 v256_unzip_even_32(v256 a, v256 b) { return V256_BINARY(unzip_even_32, , a, b); }
VECTOR_INLINE v256 v256_unzip_odd_32(v256 a, v256 b) { return V256_BINARY(unzip_odd_32, , a, b); }

/* As v256_shuffle_8, and gives 0 for any index from 16 on. */
VECTOR_INLINE v256 v256_lookup_8(v256 table, v256 indices) {
    return V256_BINARY(lookup_8, , table, indices);
}

/* Each lane by its own count, from 0 to 31. Only AVX2 and NEON do it in one step. */
VECTOR_INLINE v256 v256_shl_each_32(v256 a, v256 counts) {
    return V256_BINARY(shl_each_32, , a, counts);
}

VECTOR_INLINE v256 v256_shr_each_u32(v256 a, v256 counts) {
    return V256_BINARY(shr_each_u32, , a, counts);
}

VECTOR_INLINE v128 v128_shr_each_s32(v128 a, v128 counts) {
    const v128 signs = (v128)((v128_s32)a >> 31);
    return v128_shr_each_u32(a ^ signs, counts) ^ signs;
}

VECTOR_INLINE v256 v256_shr_each_s32(v256 a, v256 counts) {
    return V256_BINARY(shr_each_s32, , a, counts);
}

/* ---- Masks ---- */

/* No bit is set in both. */
VECTOR_INLINE bool v256_are_disjoint(v256 a, v256 b) {
    const v128 common = (a.low & b.low) | (a.high & b.high);
    return v128_are_disjoint(common, common);
}

/* The top bit of each lane. */
VECTOR_INLINE uint32_t v256_signs_8(v256 a) { return v128_signs_8(a.low, a.high); }
VECTOR_INLINE uint32_t v256_signs_32(v256 a) { return v128_signs_32(a.low, a.high); }

/* Its position, or 32 if there is none. */
VECTOR_INLINE unsigned lowest_bit(uint32_t mask) {
    return (unsigned)__builtin_ctzll(mask | UINT64_C(1) << 32);
}

/* Any position if there is none. */
VECTOR_INLINE unsigned lowest_bit_64(uint64_t mask) {
    return (unsigned)__builtin_ctzll(mask | UINT64_C(1) << 63);
}

/* Keeps from 1 to 64 bits. */
VECTOR_INLINE uint64_t low_bits(uint64_t mask, unsigned count) {
    return mask & UINT64_MAX >> (64 - count);
}

#endif
