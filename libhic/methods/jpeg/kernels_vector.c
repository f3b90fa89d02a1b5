#include "base/vectors/vectors.h"
#include "methods/jpeg/kernels.h"
#include "methods/jpeg/tile.h"

enum { LANE_COUNT = 16 };

static inline v256 pair_of(int16_t first, int16_t second) {
    return v256_zip_low_16(v256_splat_16(first), v256_splat_16(second));
}

/* `pairs` interleaves rows 0 and 4, 1 and 5, 2 and 6, and 3 and 7, of four columns. */
static inline v256 sum_terms(const v256 pairs[4], int y, int parity) {
    const int16_t *factors = hic_jpeg_idct_matrix[y] + parity;
    return v256_add_32(v256_dot_s16(pairs[parity], pair_of(factors[0], factors[4])),
                       v256_dot_s16(pairs[parity + 2], pair_of(factors[2], factors[6])));
}

static inline void transform_four_columns(const v256 pairs[4], int shift, v256 out[8]) {
    for (int y = 0; y < 4; y++) {
        const v256 even = v256_add_32(sum_terms(pairs, y, 0), v256_splat_32(1 << (shift - 1)));
        const v256 odd = sum_terms(pairs, y, 1);
        out[y] = v256_shr_s32(v256_add_32(even, odd), shift);
        out[7 - y] = v256_shr_s32(v256_sub_32(even, odd), shift);
    }
}

/* Three of these transpose a block. */
static inline void interleave_rows(v256 rows[8]) {
    v256 mixed[8];
    for (int i = 0; i < 4; i++) {
        mixed[2 * i] = v256_zip_low_16(rows[i], rows[i + 4]);
        mixed[2 * i + 1] = v256_zip_high_16(rows[i], rows[i + 4]);
    }
    for (int i = 0; i < 8; i++)
        rows[i] = mixed[i];
}

/* Each half of the vectors is a block. Its columns are transformed, and come back as rows. */
static inline __attribute__((always_inline)) void transform_columns(v256 rows[8], int shift) {
    v256 left[8];
    v256 right[8];
    interleave_rows(rows);
    transform_four_columns((v256[]){rows[0], rows[2], rows[4], rows[6]}, shift, left);
    transform_four_columns((v256[]){rows[1], rows[3], rows[5], rows[7]}, shift, right);
    for (int y = 0; y < 8; y++)
        rows[y] = v256_pack_s32_s16(left[y], right[y]);
    interleave_rows(rows);
    interleave_rows(rows);
    interleave_rows(rows);
}

static void inverse_dct(const int16_t *blocks, const uint16_t *steps, size_t count,
                        uint8_t *samples, size_t stride) {
    for (size_t i = 0; i < count; i += 2, samples += 2 * HIC_JPEG_SIDE) {
        const bool is_pair = i + 1 < count;
        const int16_t *first = blocks + i * HIC_JPEG_AREA;
        const int16_t *second = is_pair ? first + HIC_JPEG_AREA : first;
        v256 rows[HIC_JPEG_SIDE];
        for (int v = 0; v < HIC_JPEG_SIDE; v++)
            rows[v] =
                v256_mul_16(load_halves(first + v * HIC_JPEG_SIDE, second + v * HIC_JPEG_SIDE),
                            v256_twice(v128_load(steps + v * HIC_JPEG_SIDE)));
        transform_columns(rows, HIC_JPEG_COLUMN_SHIFT);
        transform_columns(rows, HIC_JPEG_ROW_SHIFT);
        for (size_t y = 0; y < HIC_JPEG_SIDE; y++) {
            const v128 bytes = narrow_s16_u8(v256_add_16(rows[y], v256_splat_16(128)));
            if (is_pair)
                v128_store(samples + y * stride, bytes);
            else
                v128_store_64(samples + y * stride, bytes);
        }
    }
}

static inline v256 three_to_one(v256 most, v256 least) {
    return v256_add_16(v256_add_16(most, most), v256_add_16(most, least));
}

static inline v256 sum_columns(const uint8_t *row, const uint8_t *other) {
    return three_to_one(load_u8_as_16(row), load_u8_as_16(other));
}

static inline v256 between(v256 own, v256 neighbour, uint8_t rounding) {
    return v256_shr_u16(v256_add_16(three_to_one(own, neighbour), v256_splat_16(rounding)), 4);
}

static void interpolate(const uint8_t *row, const uint8_t *other, hic_jpeg_rounding rounding,
                        size_t count, uint8_t *doubled) {
    size_t x = 0;
    for (; x + LANE_COUNT <= count; x += LANE_COUNT) {
        const v256 own = sum_columns(row + x, other + x);
        const v256 left = between(own, sum_columns(row + x - 1, other + x - 1), rounding.left);
        const v256 right = between(own, sum_columns(row + x + 1, other + x + 1), rounding.right);
        store(doubled + 2 * x, v256_or(left, v256_shl_16(right, 8)));
    }
    hic_jpeg_portable_kernels.interpolate(row + x, other + x, rounding, count - x, doubled + 2 * x);
}

/* (factor * chroma + 2^15) >> 16, for a factor that fits 16 bits. */
static inline v256 scale(v256 chroma, int factor) {
    const v256 doubled = v256_mul_high_s16(v256_add_16(chroma, chroma), v256_splat_16(factor));
    return v256_shr_s16(v256_add_16(doubled, v256_splat_16(1)), 1);
}

static inline v256 scale_for_green(v256 cb_and_cr) {
    const v256 factors = pair_of(HIC_JPEG_CB_TO_GREEN, HIC_JPEG_CR_TO_GREEN + 65536);
    return v256_shr_s32(v256_add_32(v256_dot_s16(cb_and_cr, factors), v256_splat_32(32768)), 16);
}

static inline void store_sum(uint8_t *to, v256 a, v256 b) {
    v128_store(to, narrow_s16_u8(v256_add_16(a, b)));
}

/* Whole multiples of the chroma are taken out of the factors, and added apart. */
static void to_rgb(const uint8_t *const ycbcr[3], size_t count, uint8_t *const rgb[3]) {
    if (count < LANE_COUNT) {
        hic_jpeg_portable_kernels.to_rgb(ycbcr, count, rgb);
        return;
    }
    for (size_t next = 0; next < count; next += LANE_COUNT) {
        const size_t x = HIC_MIN(next, count - LANE_COUNT);
        const v256 luma = load_u8_as_16(ycbcr[0] + x);
        const v256 cb = v256_sub_16(load_u8_as_16(ycbcr[1] + x), v256_splat_16(128));
        const v256 cr = v256_sub_16(load_u8_as_16(ycbcr[2] + x), v256_splat_16(128));
        store_sum(rgb[0] + x, v256_add_16(luma, cr), scale(cr, HIC_JPEG_CR_TO_RED - 65536));
        store_sum(rgb[1] + x, v256_sub_16(luma, cr),
                  v256_pack_s32_s16(scale_for_green(v256_zip_low_16(cb, cr)),
                                    scale_for_green(v256_zip_high_16(cb, cr))));
        store_sum(rgb[2] + x, v256_add_16(luma, v256_add_16(cb, cb)),
                  scale(cb, HIC_JPEG_CB_TO_BLUE - 2 * 65536));
    }
}

const hic_jpeg_kernels HIC_VECTOR_NAME(hic_jpeg_kernels) = {inverse_dct, interpolate, to_rgb};
