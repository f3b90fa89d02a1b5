/* The entropy kernels of kernels_avx2.c's table. */
#ifndef HIC_METHODS_HGI_KERNELS_RANS_AVX2_H
#define HIC_METHODS_HGI_KERNELS_RANS_AVX2_H

#include "methods/hgi/kernels/row.h"

uint8_t *hic_hgi_avx2_encode(hgi_rans *rans, const hgi_family *family, const hgi_row *shared_row,
                             uint8_t *words);
const uint8_t *hic_hgi_avx2_decode(hgi_rans *rans, const uint32_t *slots, const hgi_row *shared_row,
                                   const uint8_t *words);

#endif
