/* Arithmetic on sizes. */
#ifndef HIC_BASE_SIZES_H
#define HIC_BASE_SIZES_H

#include <stddef.h>
#include <stdint.h>

#define HIC_MIN(a, b) ((a) < (b) ? (a) : (b))
#define HIC_MAX(a, b) ((a) > (b) ? (a) : (b))
#define HIC_CLAMP(value, low, high) HIC_MIN(HIC_MAX(value, low), high)
#define HIC_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* The one checked multiply. It stops at SIZE_MAX, which no allocation or limit accepts. */
static inline size_t hic_multiply(size_t a, size_t b) {
    size_t product = 0;
    return __builtin_mul_overflow(a, b, &product) ? SIZE_MAX : product;
}

static inline uint32_t hic_divide_up(uint32_t value, uint32_t divisor) {
    return value / divisor + (value % divisor != 0);
}

/* How many samples of `side` are left at an overview level. */
static inline uint32_t hic_level_side(uint32_t side, unsigned level) {
    return (uint32_t)((side + (UINT64_C(1) << level) - 1) >> level);
}

/* `step` is a power of two. */
static inline size_t hic_round_up(size_t value, size_t step) {
    return (value + step - 1) & ~(step - 1);
}

/* For qsort: rising, by the uint64_t that each item starts with. */
static inline int hic_compare_u64(const void *a, const void *b) {
    const uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

/* The bits needed to write `value`: 0 for 0. */
static inline unsigned hic_bit_length(uint64_t value) {
    return value ? 64 - (unsigned)__builtin_clzll(value) : 0;
}

#endif
