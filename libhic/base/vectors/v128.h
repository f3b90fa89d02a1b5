/* Vectors of 128 bits: the instruction set's own header, and what all sets do alike. */
#ifndef HIC_BASE_VECTORS_V128_H
#define HIC_BASE_VECTORS_V128_H

#include <string.h>

#if defined __SSE4_1__
#include "base/vectors/x86.h"
#elif defined __aarch64__
#include "base/vectors/neon.h"
#elif defined __wasm_simd128__
#include "base/vectors/wasm.h"
#else
#error "Vector kernels need SSE4.1, 64-bit NEON or WebAssembly SIMD."
#endif

typedef v128 v128_unaligned __attribute__((aligned(1), may_alias));

VECTOR_INLINE v128 v128_load(const void *from) { return *(const v128_unaligned *)from; }
VECTOR_INLINE void v128_store(void *to, v128 a) { *(v128_unaligned *)to = a; }

/* Eight bytes, and zeros above them. */
VECTOR_INLINE v128 v128_load_64(const void *from) {
    long long low = 0;
    memcpy(&low, from, sizeof low);
    return (v128){low, 0};
}

/* Eight bytes from each of two positions. As doubles they keep out of the integer registers. */
VECTOR_INLINE v128 v128_load_pair(const void *low, const void *high) {
    double first = 0;
    double second = 0;
    memcpy(&first, low, sizeof first);
    memcpy(&second, high, sizeof second);
    return (v128)(v128_f64){first, second};
}

VECTOR_INLINE void v128_store_64(void *to, v128 a) {
    const double low = ((v128_f64)a)[0];
    memcpy(to, &low, sizeof low);
}

VECTOR_INLINE void v128_store_pair(void *low, void *high, v128 a) {
    const double second = ((v128_f64)a)[1];
    v128_store_64(low, a);
    memcpy(high, &second, sizeof second);
}

#define V128_BYTES(...) ((v128)(v128_u8){__VA_ARGS__})

#endif
