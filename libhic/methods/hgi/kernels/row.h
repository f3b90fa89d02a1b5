/*
 * What the kernels work on. Values are indices less 32768, so that they fit signed
 * multiplies; the magnitudes of residuals are in eighths of an index.
 */
#ifndef HIC_METHODS_HGI_KERNELS_ROW_H
#define HIC_METHODS_HGI_KERNELS_ROW_H

#include "methods/hgi/kernels/distributions.h"

enum {
    /* Filters and quantisers may work on up to the next multiple of this. */
    HGI_CHUNK = 32,
    /* Symbols are coded in groups of this many, each with its own rANS state. */
    HGI_GROUP = 8,
    HGI_MAX_STATES = 64,
    HGI_LOWEST_STATE = 1 << 16,

    HGI_MAX_PAIRS = 12,
    HGI_WEIGHT_BITS = 10, /* of the sum that is a prediction */
    HGI_SCALE_BITS = 11,  /* of the sum that is a scale */
    HGI_MAX_SCALE = (1 << 24) - 1,
    HGI_RESIDUAL_LIMIT = 4095 /* in indices */
};

/* Pair i adds weights[2 i] * rows[i][x] + weights[2 i + 1] * rows[i][x + 1], modulo 2^32. */
typedef struct hgi_filter {
    const int16_t *rows[HGI_MAX_PAIRS];
    const int16_t *weights;
    unsigned pair_count;
} hgi_filter;

/*
 * The expected size of a residual: a filter of its neighbours' magnitudes, whose
 * weights go on with one for a gradient and one for the step.
 */
typedef struct hgi_scale_filter {
    hgi_filter magnitudes;
    const int16_t *gradient_ends[2];
    /* The hgi_log2 of the scale of context 0, where the step is `first_step` and elsewhere. */
    int16_t first_step, first_floor, second_floor;
} hgi_scale_filter;

/* In 1/128 octave, straight between powers of two. It is the top half of a float's bits. */
static inline int hgi_log2(uint32_t value) {
    const unsigned whole = hic_bit_length(value >> 1);
    return (int)((whole + 126) * 128 + (value << (31 - whole) >> 24));
}

/* The arrays that belong to the row being coded. A step of 0 marks a sample that is not coded. */
typedef struct hgi_row {
    uint32_t width;
    int16_t highest; /* value */
    const int16_t *steps;
    int16_t *predictions;
    int16_t *fractions; /* what rounding took from each prediction: -4 to 3 eighths */
    int16_t *contexts;
    int16_t *symbols; /* quantised residuals, negated where the fraction is negative */
    uint8_t *escapes; /* a bit for each symbol whose token is the escape */
    int16_t *values, *magnitudes;
} hgi_row;

typedef struct hgi_rans {
    _Alignas(32) uint32_t states[HGI_MAX_STATES];
    unsigned state_count; /* a power of two from HGI_GROUP up */
} hgi_rans;

#endif
