#include "methods/object_dct/kernels.h"

static void pack(uint8_t *const block[3], size_t block_stride, uint8_t *pixels,
                 size_t pixel_stride) {
    for (size_t band = 0; band < 3; band++)
        for (size_t y = 0; y < 8; y++) {
            const uint8_t *row = block[band] + y * block_stride;
            for (size_t x = 0; x < 8; x++)
                pixels[y * pixel_stride + 3 * x + band] = row[x];
        }
}

static void unpack(uint8_t *const block[3], size_t block_stride, uint8_t *pixels,
                   size_t pixel_stride) {
    for (size_t band = 0; band < 3; band++)
        for (size_t y = 0; y < 8; y++) {
            uint8_t *row = block[band] + y * block_stride;
            for (size_t x = 0; x < 8; x++)
                row[x] = pixels[y * pixel_stride + 3 * x + band];
        }
}

const hic_dct_kernels *hic_dct_kernels_for(hic_cpu cpu) {
    static const hic_dct_kernels portable = {pack, unpack};
    return HIC_SELECT_KERNELS(cpu, &portable, &hic_dct_kernels);
}
