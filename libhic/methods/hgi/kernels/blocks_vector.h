/* The block kernels of kernels_vector.c's table. */
#ifndef HIC_METHODS_HGI_KERNELS_BLOCKS_VECTOR_H
#define HIC_METHODS_HGI_KERNELS_BLOCKS_VECTOR_H

#include "base/cpu.h"
#include "methods/hgi/kernels/blocks.h"

void HIC_VECTOR_NAME(hic_hgi_find_patterns)(const uint8_t *upper, const uint8_t *lower,
                                            size_t count, uint8_t *patterns);
void HIC_VECTOR_NAME(hic_hgi_reduce_blocks)(const int16_t *upper, const int16_t *lower,
                                            const hgi_blocks *blocks, int16_t *corrections);
void HIC_VECTOR_NAME(hic_hgi_expand_blocks)(const hgi_blocks *blocks, int16_t highest,
                                            int16_t *upper, int16_t *lower);

#endif
