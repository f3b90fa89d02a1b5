/* Moving the rows of 8 x 8 blocks between three planes and libjpeg's packed RGB pixels. */
#ifndef HIC_METHODS_OBJECT_DCT_KERNELS_H
#define HIC_METHODS_OBJECT_DCT_KERNELS_H

#include <stddef.h>
#include <stdint.h>

#include "base/cpu.h"

/* `block` has the top left sample in each plane. Strides are from row to row, in bytes. */
typedef void hic_block_mover(uint8_t *const block[3], size_t block_stride, uint8_t *pixels,
                             size_t pixel_stride);

typedef struct hic_dct_kernels {
    hic_block_mover *pack, *unpack;
} hic_dct_kernels;

const hic_dct_kernels *hic_dct_kernels_for(hic_cpu cpu);

extern const hic_dct_kernels hic_dct_kernels_simd128, hic_dct_kernels_avx2;

#endif
