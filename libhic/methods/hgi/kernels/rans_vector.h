/* The entropy kernels of kernels_vector.c's table. */
#ifndef HIC_METHODS_HGI_KERNELS_RANS_VECTOR_H
#define HIC_METHODS_HGI_KERNELS_RANS_VECTOR_H

#include "base/cpu.h"
#include "methods/hgi/kernels/row.h"

uint8_t *HIC_VECTOR_NAME(hic_hgi_encode)(hgi_rans *rans, const hgi_family *family,
                                         const hgi_row *shared_row, uint8_t *words);
const uint8_t *HIC_VECTOR_NAME(hic_hgi_decode)(hgi_rans *rans, const uint32_t *slots,
                                               const hgi_row *shared_row, const uint8_t *words);

#endif
