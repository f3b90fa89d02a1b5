/*
 * The loops over one row of a plane. No sample depends on another of its row, so
 * each loop runs in vector registers. Values are indices less 32768, so that they
 * fit signed multiplies; the magnitudes of residuals are in eighths of an index.
 */
#ifndef HIC_METHODS_HGI_KERNELS_KERNELS_H
#define HIC_METHODS_HGI_KERNELS_KERNELS_H

#include "base/cpu.h"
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

typedef struct hgi_kernels {
    /* Sets the predictions and fractions. */
    void (*predict)(const hgi_filter *filter, const hgi_row *row);
    /* Sets the contexts from the steps. */
    void (*find_contexts)(const hgi_scale_filter *filter, const hgi_row *row);
    /* Sets the symbols from the values, rounding up from `threshold` / 256 of a step. */
    void (*quantise)(const hgi_row *row, unsigned threshold);
    /* Sets the values and magnitudes from the symbols. */
    void (*reconstruct)(const hgi_row *row);

    /*
     * Both set the escapes and return where the 16-bit words go on. The encoder writes
     * backwards, and may spoil 16 bytes before its words; the decoder may read 16 past them.
     */
    uint8_t *(*encode)(hgi_rans *rans, const hgi_family *family, const hgi_row *row,
                       uint8_t *words);
    const uint8_t *(*decode)(hgi_rans *rans, const uint32_t *slots, const hgi_row *row,
                             const uint8_t *words);

    /* These three may work to the next multiple of 16. The last two use every second item. */
    void (*interleave)(const int16_t *even, const int16_t *odd, size_t count, int16_t *both);
    void (*take_even)(const int16_t *both, size_t count, int16_t *even);
    void (*clear_invalid)(const uint8_t *valid, size_t count, int16_t *steps);

    /* Sets terms[x] = (a[x] - b[x]) * weights[x] for one chunk. */
    void (*weigh_differences)(const int16_t *a, const int16_t *b, const float *weights,
                              float *terms);
    /*
     * Adds the dot product of rows i and j of `terms` to sums[i * row_count + j], for j <= i.
     * It is summed in eight lanes, so that every kernel rounds alike. There are a multiple
     * of 4 rows, whose length is a multiple of 8.
     */
    void (*add_products)(const float *terms, size_t row_count, size_t length, double *sums);
} hgi_kernels;

const hgi_kernels *hic_hgi_kernels(hic_cpu cpu);

extern const hgi_kernels hic_hgi_avx2_kernels;
uint8_t *hic_hgi_avx2_encode(hgi_rans *rans, const hgi_family *family, const hgi_row *shared_row,
                             uint8_t *words);
const uint8_t *hic_hgi_avx2_decode(hgi_rans *rans, const uint32_t *slots, const hgi_row *shared_row,
                                   const uint8_t *words);

#endif
