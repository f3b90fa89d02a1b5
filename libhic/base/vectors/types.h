/* 128 bits in the compiler's vector types. Casts between them keep the bits. */
#ifndef HIC_BASE_VECTORS_TYPES_H
#define HIC_BASE_VECTORS_TYPES_H

#include <stdbool.h>
#include <stdint.h>

typedef long long v128 __attribute__((vector_size(16)));

typedef uint8_t v128_u8 __attribute__((vector_size(16)));
typedef int8_t v128_s8 __attribute__((vector_size(16)));
typedef uint16_t v128_u16 __attribute__((vector_size(16)));
typedef int16_t v128_s16 __attribute__((vector_size(16)));
typedef uint32_t v128_u32 __attribute__((vector_size(16)));
typedef int32_t v128_s32 __attribute__((vector_size(16)));
typedef uint64_t v128_u64 __attribute__((vector_size(16)));
typedef float v128_f32 __attribute__((vector_size(16)));
typedef double v128_f64 __attribute__((vector_size(16)));

/* A call would pass the vectors through memory. */
#define VECTOR_INLINE static inline __attribute__((always_inline, unused))

#endif
