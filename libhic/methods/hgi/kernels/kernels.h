/*
 * The loops over one row of a plane. No sample depends on another of its row, so
 * each loop runs in vector registers.
 */
#ifndef HIC_METHODS_HGI_KERNELS_KERNELS_H
#define HIC_METHODS_HGI_KERNELS_KERNELS_H

#include "base/cpu.h"
#include "methods/hgi/kernels/blocks.h"
#include "methods/hgi/kernels/row.h"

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

    /* From two rows of bytes that are not 0 where valid. It may work to a multiple of 32. */
    void (*find_patterns)(const uint8_t *upper, const uint8_t *lower, size_t count,
                          uint8_t *patterns);
    /*
     * Sets the means, the differences, and what must be added to a mean where a difference
     * wraps. A block that is not whole gets any mean, and zeros for the rest.
     */
    void (*reduce_blocks)(const int16_t *upper, const int16_t *lower, const hgi_blocks *blocks,
                          int16_t *corrections);
    /* The inverse, from corrected means. A block that is not whole gets its mean in each cell. */
    void (*expand_blocks)(const hgi_blocks *blocks, int16_t highest, int16_t *upper,
                          int16_t *lower);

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

extern const hgi_kernels hic_hgi_kernels_simd128, hic_hgi_kernels_avx2;

#endif
