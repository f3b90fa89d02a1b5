/*
 * A block of 2 x 2 cells, a b above c d, as its rounded mean and three differences.
 * All arithmetic is modulo 2^16, so that the differences fit the filters.
 */
#ifndef HIC_METHODS_HGI_KERNELS_BLOCKS_H
#define HIC_METHODS_HGI_KERNELS_BLOCKS_H

#include "base/sizes.h"

/* A block's pattern is a byte. Its low bits tell which of a, b, c and d are valid. */
enum {
    HGI_HAS_VERTICAL = 16,   /* each row has a valid cell */
    HGI_HAS_HORIZONTAL = 32, /* one row has two */
    HGI_IS_WHOLE = 64,
    HGI_IS_PARTIAL = 128 /* neither whole nor empty */
};

/* Each argument is 0 or 1. */
#define HGI_PATTERN(a, b, c, d)                                                                    \
    ((a) | (b) << 1 | (c) << 2 | (d) << 3 | (((a) | (b)) & ((c) | (d))) << 4 |                     \
     (((a) & (b)) | ((c) & (d))) << 5 | ((a) & (b) & (c) & (d)) << 6 |                             \
     (((a) | (b) | (c) | (d)) ^ ((a) & (b) & (c) & (d))) << 7)

/* A row of blocks. Kernels may work on up to the next multiple of 16. */
typedef struct hgi_blocks {
    uint32_t count;
    const uint8_t *patterns;
    int16_t *means;
    int16_t *vertical, *horizontal, *cross;
} hgi_blocks;

/* The portable kernels of kernels.c's table. */
void hic_hgi_find_patterns(const uint8_t *upper, const uint8_t *lower, size_t count,
                           uint8_t *patterns);
void hic_hgi_reduce_blocks(const int16_t *upper, const int16_t *lower, const hgi_blocks *blocks,
                           int16_t *corrections);
void hic_hgi_expand_blocks(const hgi_blocks *blocks, int16_t highest, int16_t *upper,
                           int16_t *lower);

#endif
