#include "methods/jpeg/kernels.h"

#include "methods/jpeg/tile.h"

static uint8_t to_byte(int value) { return (uint8_t)HIC_CLAMP(value, 0, 255); }

/* Transforms each column, and gives it as a row. The sums stay within 31 bits. */
static inline void transform_columns(const int16_t *restrict in, int shift, int16_t *restrict out) {
    int16_t results[HIC_JPEG_SIDE][HIC_JPEG_SIDE];
    for (int y = 0; y < HIC_JPEG_SIDE / 2; y++) {
        const int16_t *factors = hic_jpeg_idct_matrix[y];
        for (int x = 0; x < HIC_JPEG_SIDE; x++) {
            int32_t even = 1 << (shift - 1);
            int32_t odd = 0;
            for (int v = 0; v < HIC_JPEG_SIDE; v += 2) {
                even += factors[v] * in[v * HIC_JPEG_SIDE + x];
                odd += factors[v + 1] * in[(v + 1) * HIC_JPEG_SIDE + x];
            }
            results[y][x] = (int16_t)HIC_CLAMP((even + odd) >> shift, INT16_MIN, INT16_MAX);
            results[7 - y][x] = (int16_t)HIC_CLAMP((even - odd) >> shift, INT16_MIN, INT16_MAX);
        }
    }
    for (int x = 0; x < HIC_JPEG_SIDE; x++)
        for (int y = 0; y < HIC_JPEG_SIDE; y++)
            out[x * HIC_JPEG_SIDE + y] = results[y][x];
}

static void inverse_dct(const int16_t *blocks, const uint16_t *steps, size_t count,
                        uint8_t *samples, size_t stride) {
    for (; count; count--, blocks += HIC_JPEG_AREA, samples += HIC_JPEG_SIDE) {
        int16_t values[HIC_JPEG_AREA];
        int16_t halfway[HIC_JPEG_AREA];
        for (int k = 0; k < HIC_JPEG_AREA; k++)
            values[k] = (int16_t)(blocks[k] * steps[k]);
        transform_columns(values, HIC_JPEG_COLUMN_SHIFT, halfway);
        transform_columns(halfway, HIC_JPEG_ROW_SHIFT, values);
        for (size_t y = 0; y < HIC_JPEG_SIDE; y++)
            for (size_t x = 0; x < HIC_JPEG_SIDE; x++)
                samples[y * stride + x] = to_byte(values[y * HIC_JPEG_SIDE + x] + 128);
    }
}

static void interpolate(const uint8_t *row, const uint8_t *other, hic_jpeg_rounding rounding,
                        size_t count, uint8_t *doubled) {
    for (ptrdiff_t x = 0; x < (ptrdiff_t)count; x++) {
        const int own = 3 * row[x] + other[x];
        doubled[2 * x] = hic_jpeg_interpolate(own, 3 * row[x - 1] + other[x - 1], rounding.left);
        doubled[2 * x + 1] =
            hic_jpeg_interpolate(own, 3 * row[x + 1] + other[x + 1], rounding.right);
    }
}

static void add_chroma(const uint8_t *const ycbcr[3], int cb_factor, int cr_factor, size_t count,
                       uint8_t *restrict out) {
    const uint8_t *luma = ycbcr[0];
    const uint8_t *cb = ycbcr[1];
    const uint8_t *cr = ycbcr[2];
    for (size_t x = 0; x < count; x++)
        out[x] = to_byte(luma[x] +
                         ((cb_factor * (cb[x] - 128) + cr_factor * (cr[x] - 128) + 32768) >> 16));
}

static void to_rgb(const uint8_t *const ycbcr[3], size_t count, uint8_t *const rgb[3]) {
    add_chroma(ycbcr, 0, HIC_JPEG_CR_TO_RED, count, rgb[0]);
    add_chroma(ycbcr, HIC_JPEG_CB_TO_GREEN, HIC_JPEG_CR_TO_GREEN, count, rgb[1]);
    add_chroma(ycbcr, HIC_JPEG_CB_TO_BLUE, 0, count, rgb[2]);
}

const hic_jpeg_kernels hic_jpeg_portable_kernels = {inverse_dct, interpolate, to_rgb};

const hic_jpeg_kernels *hic_jpeg_kernels_for(hic_cpu cpu) {
    return HIC_SELECT_KERNELS(cpu, &hic_jpeg_portable_kernels, &hic_jpeg_kernels);
}
