/* From coefficients to pixels, with the integer arithmetic of libjpeg's default decoding. */
#ifndef HIC_METHODS_JPEG_KERNELS_H
#define HIC_METHODS_JPEG_KERNELS_H

#include <stddef.h>
#include <stdint.h>

#include "base/cpu.h"

/* The inverse DCT's matrix, in units of 2^-13: four rows, which the others mirror. */
/* clang-format off */
static const int16_t hic_jpeg_idct_matrix[4][8] = {
    {8192, 11363,  10703,   9633,  8192,   6437,   4433,   2260},
    {8192,  9633,   4433,  -2259, -8192, -11362, -10704,  -6436},
    {8192,  6437,  -4433, -11362, -8192,   2261,  10704,   9633},
    {8192,  2260, -10703,  -6436,  8192,   9633,  -4433, -11363}};
/* clang-format on */

/* The bits that each pass rounds away. */
enum { HIC_JPEG_COLUMN_SHIFT = 11, HIC_JPEG_ROW_SHIFT = 18 };

/* In units of 2^-16. */
enum {
    HIC_JPEG_CR_TO_RED = 91881,
    HIC_JPEG_CB_TO_GREEN = -22554,
    HIC_JPEG_CR_TO_GREEN = -46802,
    HIC_JPEG_CB_TO_BLUE = 116130
};

/* What rounds the left and the right sample of an interpolated pair. */
typedef struct hic_jpeg_rounding {
    uint8_t left, right;
} hic_jpeg_rounding;

/* Between a column's sum of four and its neighbour's. */
static inline uint8_t hic_jpeg_interpolate(int own, int neighbour, int rounding) {
    return (uint8_t)((3 * own + neighbour + rounding) >> 4);
}

typedef struct hic_jpeg_kernels {
    /* Turns `count` blocks that lie side by side into eight rows of samples. */
    void (*inverse_dct)(const int16_t *blocks, const uint16_t *steps, size_t count,
                        uint8_t *samples, size_t stride);

    /* Doubles `count` samples, weighing `row` 3 to 1 with `other`. Reads one more at each end. */
    void (*interpolate)(const uint8_t *row, const uint8_t *other, hic_jpeg_rounding rounding,
                        size_t count, uint8_t *doubled);

    /* The rows must not overlap. */
    void (*to_rgb)(const uint8_t *const ycbcr[3], size_t count, uint8_t *const rgb[3]);
} hic_jpeg_kernels;

extern const hic_jpeg_kernels hic_jpeg_portable_kernels;
extern const hic_jpeg_kernels hic_jpeg_kernels_simd128, hic_jpeg_kernels_avx2;

const hic_jpeg_kernels *hic_jpeg_kernels_for(hic_cpu cpu);

#endif
