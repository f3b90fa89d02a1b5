/* A v256 as one AVX2 register. v256_pair.h says what each operation does. */
#ifndef HIC_BASE_VECTORS_V256_AVX2_H
#define HIC_BASE_VECTORS_V256_AVX2_H

#include <immintrin.h>

#include "base/vectors/v128.h"

typedef __m256i v256;

typedef uint8_t v256_u8 __attribute__((vector_size(32)));
typedef int8_t v256_s8 __attribute__((vector_size(32)));
typedef uint16_t v256_u16 __attribute__((vector_size(32)));
typedef int16_t v256_s16 __attribute__((vector_size(32)));
typedef uint32_t v256_u32 __attribute__((vector_size(32)));
typedef int32_t v256_s32 __attribute__((vector_size(32)));
typedef uint64_t v256_u64 __attribute__((vector_size(32)));
typedef float v256_f32 __attribute__((vector_size(32)));

#define V256_UNARY(name, x86, a) _mm256_##x86(a)
#define V256_BINARY(name, x86, a, b) _mm256_##x86(a, b)
#define V256_OPERATOR(name, lane, op, a, b) (v256)((v256_##lane)(a)op(v256_##lane)(b))
#define V256_SHIFT(name, lane, op, a, count) (v256)((v256_##lane)(a)op(count))
#define V256_SPLAT(name, lane, value)                                                              \
    splat_from_memory((v256)((v256_##lane){0} + (value)),                                          \
                      __builtin_constant_p(value) && sizeof(value) <= 4)
#define V256_CONVERT(name, from, to, a) (v256) __builtin_convertvector((v256_##from)(a), v256_##to)

/*
 * GCC 12 builds a constant of equal lanes in a general register, which takes three instructions
 * at every call of a kernel. One whose lanes differ it keeps in memory, and broadcasts in one.
 */
VECTOR_INLINE v256 splat_from_memory(v256 splat, bool is_constant) {
    const uint32_t bits = ((v256_u32)splat)[0];
    if (!is_constant || bits == 0 || bits == UINT32_MAX)
        return splat;
    return _mm256_broadcastd_epi32((v128)(v128_u32){bits});
}

/* ---- Halves and memory ---- */

VECTOR_INLINE v256 v256_of(v128 low, v128 high) { return _mm256_set_m128i(high, low); }
VECTOR_INLINE v256 v256_twice(v128 half) { return _mm256_broadcastsi128_si256(half); }
VECTOR_INLINE v128 v256_low(v256 a) { return _mm256_castsi256_si128(a); }
VECTOR_INLINE v128 v256_high(v256 a) { return _mm256_extracti128_si256(a, 1); }
VECTOR_INLINE v256 v256_lows(v256 a, v256 b) { return _mm256_permute2x128_si256(a, b, 0x20); }
VECTOR_INLINE v256 v256_highs(v256 a, v256 b) { return _mm256_permute2x128_si256(a, b, 0x31); }
VECTOR_INLINE v256 v256_low_high(v256 a, v256 b) { return _mm256_blend_epi32(a, b, 0xf0); }
VECTOR_INLINE v256 v256_high_low(v256 a, v256 b) { return _mm256_permute2x128_si256(a, b, 0x21); }

#define V256_IN_ORDER(operation, a, b) _mm256_permute4x64_epi64(v256_##operation(a, b), 0xd8)

VECTOR_INLINE v256 load(const void *from) { return _mm256_loadu_si256(from); }
VECTOR_INLINE v256 load_aligned(const void *from) { return load(from); }
VECTOR_INLINE void store(void *to, v256 a) { _mm256_storeu_si256(to, a); }

/* A blend costs less than an insertion, which needs one of the few units that shuffle. */
VECTOR_INLINE v256 load_64_halves(const void *low, const void *high) {
    return v256_low_high(_mm256_broadcastq_epi64(_mm_loadl_epi64(low)),
                         _mm256_broadcastq_epi64(_mm_loadl_epi64(high)));
}

VECTOR_INLINE v256 load_u8_as_16(const uint8_t *from) {
    return _mm256_cvtepu8_epi16(v128_load(from));
}

VECTOR_INLINE v256 load_s16_as_32(const int16_t *from) {
    return _mm256_cvtepi16_epi32(v128_load(from));
}

VECTOR_INLINE v256 v256_u8_as_32(v128 bytes) { return _mm256_cvtepu8_epi32(bytes); }

#define V256_WORDS_32(...) ((v256)(v256_u32){__VA_ARGS__})

typedef v256_f32 native_floats;

/* The compiler would repeat a plain load inside each instruction that uses it. */
VECTOR_INLINE native_floats load_native_floats(const float *from) {
    return (native_floats)_mm256_lddqu_si256((const void *)from);
}

VECTOR_INLINE native_floats add_neighbours(native_floats a, native_floats b) {
    return _mm256_hadd_ps(a, b);
}

VECTOR_INLINE v256 v256_gather_32_by_bytes(const void *table, const uint8_t indices[8]) {
    return _mm256_i32gather_epi32(table, v256_u8_as_32(v128_load_64(indices)), 4);
}

/* For indices of 32 bits, eight loads and blends measured faster than the gather instruction. */
VECTOR_INLINE v256 v256_gather_32(const uint32_t *table, const uint32_t indices[8]) {
    v256 found[8];
    for (int lane = 0; lane < 8; lane++)
        found[lane] = _mm256_set1_epi32((int)table[indices[lane]]);
    const v256 low = _mm256_blend_epi32(_mm256_blend_epi32(found[0], found[1], 0x02),
                                        _mm256_blend_epi32(found[2], found[3], 0x08), 0x0c);
    const v256 high = _mm256_blend_epi32(_mm256_blend_epi32(found[4], found[5], 0x20),
                                         _mm256_blend_epi32(found[6], found[7], 0x80), 0xc0);
    return v256_low_high(low, high);
}

/* ---- Within each half ---- */

#define v256_shift_bytes_up(a, count) _mm256_slli_si256(a, count)

VECTOR_INLINE v256 v256_select(v256 mask, v256 set, v256 clear) {
    return _mm256_blendv_epi8(clear, set, mask);
}

VECTOR_INLINE v256 v256_blend_odd_16(v256 even, v256 odd) {
    return _mm256_blend_epi16(even, odd, 0xaa);
}

VECTOR_INLINE v256 v256_unzip_even_32(v256 a, v256 b) {
    return (v256)_mm256_shuffle_ps((__m256)a, (__m256)b, 0x88);
}

VECTOR_INLINE v256 v256_unzip_odd_32(v256 a, v256 b) {
    return (v256)_mm256_shuffle_ps((__m256)a, (__m256)b, 0xdd);
}

VECTOR_INLINE v256 v256_lookup_8(v256 table, v256 indices) {
    return _mm256_shuffle_epi8(table, _mm256_adds_epu8(indices, _mm256_set1_epi8(0x70)));
}

VECTOR_INLINE v256 v256_shl_each_32(v256 a, v256 counts) { return _mm256_sllv_epi32(a, counts); }
VECTOR_INLINE v256 v256_shr_each_u32(v256 a, v256 counts) { return _mm256_srlv_epi32(a, counts); }
VECTOR_INLINE v256 v256_shr_each_s32(v256 a, v256 counts) { return _mm256_srav_epi32(a, counts); }

/* ---- Masks ---- */

VECTOR_INLINE bool v256_are_disjoint(v256 a, v256 b) { return _mm256_testz_si256(a, b); }
VECTOR_INLINE uint32_t v256_signs_8(v256 a) { return (uint32_t)_mm256_movemask_epi8(a); }
VECTOR_INLINE uint32_t v256_signs_32(v256 a) { return (uint32_t)_mm256_movemask_ps((__m256)a); }

VECTOR_INLINE unsigned lowest_bit(uint32_t mask) { return _tzcnt_u32(mask); }
VECTOR_INLINE unsigned lowest_bit_64(uint64_t mask) { return (unsigned)_tzcnt_u64(mask); }
VECTOR_INLINE uint64_t low_bits(uint64_t mask, unsigned count) { return _bzhi_u64(mask, count); }

#endif
