/* PALETTE_RGB's hot loops. The portable and the vector tables give equal results. */
#ifndef HIC_METHODS_PALETTE_RGB_KERNELS_H
#define HIC_METHODS_PALETTE_RGB_KERNELS_H

#include "methods/palette_rgb/batch.h"

/* The pixels of a row at `first`, `first + step`, ... The step is 2, 4 or 8. */
typedef struct row_pixels {
    const uint8_t *indices;
    uint32_t y, width, first, step;
} row_pixels;

typedef struct rare_kernels {
    /* Appends the positions of those with this index. */
    void (*list_row)(const row_pixels *row, uint8_t rare_index, rare_batch *batch);
    /* Gives guesses, and the contexts of the first digits. Needs the earlier turns' samples. */
    void (*guess)(rare_batch *batch, unsigned turn);
    /* From the first digits to the contexts of the second. */
    void (*follow_digits)(rare_batch *batch);
    /*
     * From digits and plain bits to errors and samples. Returns the position after those bits,
     * and may load eight bytes from there.
     */
    uint64_t (*read_samples)(rare_batch *batch, unsigned turn, const uint8_t *bits,
                             uint64_t position);
    /* From samples to errors and digits. */
    void (*make_digits)(rare_batch *batch, unsigned turn);
    /* From samples to colours. */
    void (*join_samples)(rare_batch *batch);
} rare_kernels;

extern const rare_kernels hic_palette_rgb_kernels_simd128, hic_palette_rgb_kernels_avx2;

const rare_kernels *hic_palette_rgb_kernels_for(hic_cpu cpu);

#endif
