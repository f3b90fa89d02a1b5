/* The block kernels of kernels_avx2.c's table. */
#ifndef HIC_METHODS_HGI_KERNELS_BLOCKS_AVX2_H
#define HIC_METHODS_HGI_KERNELS_BLOCKS_AVX2_H

#include "methods/hgi/kernels/blocks.h"

void hic_hgi_avx2_find_patterns(const uint8_t *upper, const uint8_t *lower, size_t count,
                                uint8_t *patterns);
void hic_hgi_avx2_reduce_blocks(const int16_t *upper, const int16_t *lower,
                                const hgi_blocks *blocks, int16_t *corrections);
void hic_hgi_avx2_expand_blocks(const hgi_blocks *blocks, int16_t highest, int16_t *upper,
                                int16_t *lower);

#endif
