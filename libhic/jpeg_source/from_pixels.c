/* Not libjpeg's compressor, whose result differs between its versions. */
#include "jpeg_source/from_pixels.h"

#include <stdlib.h>
#include <string.h>

#include "methods/jpeg/kernels.h"

/* Samples and coefficients carry these bits below the point until they are quantised. */
enum { FRACTION_BITS = 2 };

/* JFIF's Y, Cb and Cr from red, green and blue, in units of 2^-16. Each row of chroma sums to 0. */
static const int32_t ycbcr_factors[3][3] = {
    {19595, 38470, 7471}, {-11059, -21709, 32768}, {32768, -27439, -5329}};

/* Adds a row of a component at the full size, centred on 0, to `sums`. */
static void add_row(const hic_planes *pixels, bool is_ycbcr, uint32_t index, uint32_t y,
                    int32_t *restrict sums) {
    const size_t width = pixels->width;
    if (!is_ycbcr) {
        const uint8_t *row = hic_row(pixels, index, y);
        for (size_t x = 0; x < width; x++)
            sums[x] += (row[x] - 128) * 65536;
        return;
    }
    const uint8_t *red = hic_row(pixels, 0, y), *green = hic_row(pixels, 1, y),
                  *blue = hic_row(pixels, 2, y);
    const int32_t *factors = ycbcr_factors[index];
    const int32_t centre = index == 0 ? 128 * 65536 : 0;
    for (size_t x = 0; x < width; x++)
        sums[x] += factors[0] * red[x] + factors[1] * green[x] + factors[2] * blue[x] - centre;
}

/* Gives row `y` of a component, in whole blocks. Past the tile's edges the last pixel repeats. */
static void sample_row(const hic_planes *pixels, const hic_jpeg_tile *tile, uint32_t index,
                       uint32_t y, int32_t *sums, int16_t *restrict samples) {
    const hic_jpeg_component *component = &tile->components[index];
    const size_t count = (size_t)component->block_columns * HIC_JPEG_SIDE;
    const unsigned x_shift = component->x_shift;
    memset(sums, 0, pixels->width * sizeof *sums);
    for (uint32_t row = y << component->y_shift; row < (y + 1) << component->y_shift; row++)
        add_row(pixels, tile->flags & HIC_JPEG_YCBCR, index, HIC_MIN(row, pixels->height - 1),
                sums);
    for (size_t x = pixels->width; x < count << x_shift; x++)
        sums[x] = sums[x - 1];
    /* A sample that is not halved counts twice. */
    const unsigned shift = 16 - FRACTION_BITS + 1 + component->y_shift;
    for (size_t x = 0; x < count; x++)
        samples[x] =
            (int16_t)((sums[x << x_shift] + sums[(x << x_shift) + x_shift] + (1 << (shift - 1))) >>
                      shift);
}

/* Transforms each column, and gives it as a row. The sums stay within 30 bits. */
static inline void transform_columns(const int16_t *restrict in, size_t stride, int shift,
                                     int16_t *restrict out) {
    for (int frequency = 0; frequency < HIC_JPEG_SIDE; frequency++) {
        const int mirror = frequency % 2 ? -1 : 1;
        for (size_t x = 0; x < HIC_JPEG_SIDE; x++) {
            int32_t sum = 1 << (shift - 1);
            for (size_t y = 0; y < HIC_JPEG_SIDE / 2; y++)
                sum += hic_jpeg_idct_matrix[y][frequency] *
                       (int16_t)(in[y * stride + x] + mirror * in[(7 - y) * stride + x]);
            out[x * HIC_JPEG_SIDE + frequency] = (int16_t)(sum >> shift);
        }
    }
}

static void code_block(const int16_t *samples, size_t stride, const uint16_t *steps,
                       int16_t *block) {
    /* The matrix is 2^13 * sqrt(8) times an orthonormal one, so its two passes gain 29 bits. */
    int16_t halfway[HIC_JPEG_AREA];
    transform_columns(samples, stride, 13, halfway);
    transform_columns(halfway, HIC_JPEG_SIDE, 16, block);
    for (int k = 0; k < HIC_JPEG_AREA; k++) {
        const int step = steps[k] << FRACTION_BITS;
        const int rounded = abs(block[k]) + step / 2;
        const int magnitude = rounded < step ? 0 : rounded / step;
        block[k] = (int16_t)(block[k] < 0 ? -magnitude : magnitude);
    }
}

bool hic_jpeg_from_pixels(const hic_planes *pixels, const hic_jpeg_tile *model, hic_jpeg_tile *tile,
                          hic_arena *arena) {
    /* Without rims, chroma is not interpolated across the tile's edges, as in a TIFF. */
    const unsigned flags =
        model->flags & (HIC_JPEG_YCBCR | HIC_JPEG_HALF_WIDTH | HIC_JPEG_HALF_HEIGHT);
    *tile = (hic_jpeg_tile){.width = pixels->width,
                            .height = pixels->height,
                            .component_count = pixels->count,
                            .flags = flags};
    const size_t stride = hic_round_up(pixels->width, 2 * HIC_JPEG_SIDE);
    int32_t *sums = hic_arena_take(arena, stride, sizeof *sums);
    int16_t *samples = hic_arena_take(arena, stride * HIC_JPEG_SIDE, sizeof *samples);
    if (!sums || !samples || !hic_jpeg_make_components(tile, arena))
        return false;
    for (uint32_t index = 0; index < tile->component_count; index++) {
        hic_jpeg_component *component = &tile->components[index];
        memcpy(component->steps, model->components[index].steps, sizeof component->steps);
        for (uint32_t row = 0; row < component->block_rows; row++) {
            for (uint32_t y = 0; y < HIC_JPEG_SIDE; y++)
                sample_row(pixels, tile, index, row * HIC_JPEG_SIDE + y, sums,
                           samples + y * stride);
            for (uint32_t column = 0; column < component->block_columns; column++)
                code_block(samples + (size_t)column * HIC_JPEG_SIDE, stride, component->steps,
                           hic_jpeg_block(component, column, row));
        }
    }
    return true;
}
