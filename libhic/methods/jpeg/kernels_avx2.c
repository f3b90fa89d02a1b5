#include "base/vectors_avx2.h"
#include "methods/jpeg/kernels.h"
#include "methods/jpeg/tile.h"

enum { LANE_COUNT = 16 };

static inline __m256i pair_of(int16_t first, int16_t second) {
    return _mm256_unpacklo_epi16(_mm256_set1_epi16(first), _mm256_set1_epi16(second));
}

/* `pairs` interleaves rows 0 and 4, 1 and 5, 2 and 6, and 3 and 7, of four columns. */
static inline __m256i sum_terms(const __m256i pairs[4], int y, int parity) {
    const int16_t *factors = hic_jpeg_idct_matrix[y] + parity;
    return _mm256_add_epi32(_mm256_madd_epi16(pairs[parity], pair_of(factors[0], factors[4])),
                            _mm256_madd_epi16(pairs[parity + 2], pair_of(factors[2], factors[6])));
}

static inline void transform_four_columns(const __m256i pairs[4], int shift, __m256i out[8]) {
    for (int y = 0; y < 4; y++) {
        const __m256i even =
            _mm256_add_epi32(sum_terms(pairs, y, 0), _mm256_set1_epi32(1 << (shift - 1)));
        const __m256i odd = sum_terms(pairs, y, 1);
        out[y] = _mm256_srai_epi32(_mm256_add_epi32(even, odd), shift);
        out[7 - y] = _mm256_srai_epi32(_mm256_sub_epi32(even, odd), shift);
    }
}

/* Three of these transpose a block. */
static inline void interleave_rows(__m256i rows[8]) {
    __m256i mixed[8];
    for (int i = 0; i < 4; i++) {
        mixed[2 * i] = _mm256_unpacklo_epi16(rows[i], rows[i + 4]);
        mixed[2 * i + 1] = _mm256_unpackhi_epi16(rows[i], rows[i + 4]);
    }
    for (int i = 0; i < 8; i++)
        rows[i] = mixed[i];
}

/* Each half of the vectors is a block. Its columns are transformed, and come back as rows. */
static inline __attribute__((always_inline)) void transform_columns(__m256i rows[8], int shift) {
    __m256i left[8];
    __m256i right[8];
    interleave_rows(rows);
    transform_four_columns((__m256i[]){rows[0], rows[2], rows[4], rows[6]}, shift, left);
    transform_four_columns((__m256i[]){rows[1], rows[3], rows[5], rows[7]}, shift, right);
    for (int y = 0; y < 8; y++)
        rows[y] = _mm256_packs_epi32(left[y], right[y]);
    interleave_rows(rows);
    interleave_rows(rows);
    interleave_rows(rows);
}

static inline __m128i to_bytes(__m256i words) {
    return _mm_packus_epi16(_mm256_castsi256_si128(words), _mm256_extracti128_si256(words, 1));
}

static void inverse_dct(const int16_t *blocks, const uint16_t *steps, size_t count,
                        uint8_t *samples, size_t stride) {
    for (size_t i = 0; i < count; i += 2, samples += 2 * HIC_JPEG_SIDE) {
        const bool is_pair = i + 1 < count;
        const __m128i *first = (const __m128i *)(blocks + i * HIC_JPEG_AREA);
        const __m128i *second = is_pair ? first + HIC_JPEG_SIDE : first;
        __m256i rows[HIC_JPEG_SIDE];
        for (int v = 0; v < HIC_JPEG_SIDE; v++)
            rows[v] = _mm256_mullo_epi16(
                _mm256_loadu2_m128i(second + v, first + v),
                _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)steps + v)));
        transform_columns(rows, HIC_JPEG_COLUMN_SHIFT);
        transform_columns(rows, HIC_JPEG_ROW_SHIFT);
        for (size_t y = 0; y < HIC_JPEG_SIDE; y++) {
            const __m128i bytes = to_bytes(_mm256_add_epi16(rows[y], _mm256_set1_epi16(128)));
            if (is_pair)
                _mm_storeu_si128((__m128i *)(samples + y * stride), bytes);
            else
                _mm_storeu_si64(samples + y * stride, bytes);
        }
    }
}

static inline __m256i load_bytes(const uint8_t *from) {
    return _mm256_cvtepu8_epi16(_mm_loadu_si128((const __m128i *)from));
}

static inline __m256i three_to_one(__m256i most, __m256i least) {
    return _mm256_add_epi16(_mm256_add_epi16(most, most), _mm256_add_epi16(most, least));
}

static inline __m256i sum_columns(const uint8_t *row, const uint8_t *other) {
    return three_to_one(load_bytes(row), load_bytes(other));
}

static inline __m256i between(__m256i own, __m256i neighbour, uint8_t rounding) {
    return _mm256_srli_epi16(
        _mm256_add_epi16(three_to_one(own, neighbour), _mm256_set1_epi16(rounding)), 4);
}

static void interpolate(const uint8_t *row, const uint8_t *other, hic_jpeg_rounding rounding,
                        size_t count, uint8_t *doubled) {
    size_t x = 0;
    for (; x + LANE_COUNT <= count; x += LANE_COUNT) {
        const __m256i own = sum_columns(row + x, other + x);
        const __m256i left = between(own, sum_columns(row + x - 1, other + x - 1), rounding.left);
        const __m256i right = between(own, sum_columns(row + x + 1, other + x + 1), rounding.right);
        store(doubled + 2 * x, _mm256_or_si256(left, _mm256_slli_epi16(right, 8)));
    }
    hic_jpeg_portable_kernels.interpolate(row + x, other + x, rounding, count - x, doubled + 2 * x);
}

/* (factor * chroma + 2^15) >> 16, for a factor that fits 16 bits. */
static inline __m256i scale(__m256i chroma, int factor) {
    const __m256i doubled =
        _mm256_mulhi_epi16(_mm256_add_epi16(chroma, chroma), _mm256_set1_epi16((int16_t)factor));
    return _mm256_srai_epi16(_mm256_add_epi16(doubled, _mm256_set1_epi16(1)), 1);
}

static inline __m256i scale_for_green(__m256i cb_and_cr) {
    const __m256i factors = pair_of(HIC_JPEG_CB_TO_GREEN, HIC_JPEG_CR_TO_GREEN + 65536);
    return _mm256_srai_epi32(
        _mm256_add_epi32(_mm256_madd_epi16(cb_and_cr, factors), _mm256_set1_epi32(32768)), 16);
}

static inline void store_sum(uint8_t *to, __m256i a, __m256i b) {
    _mm_storeu_si128((__m128i *)to, to_bytes(_mm256_add_epi16(a, b)));
}

/* Whole multiples of the chroma are taken out of the factors, and added apart. */
static void to_rgb(const uint8_t *const ycbcr[3], size_t count, uint8_t *const rgb[3]) {
    if (count < LANE_COUNT) {
        hic_jpeg_portable_kernels.to_rgb(ycbcr, count, rgb);
        return;
    }
    for (size_t next = 0; next < count; next += LANE_COUNT) {
        const size_t x = HIC_MIN(next, count - LANE_COUNT);
        const __m256i luma = load_bytes(ycbcr[0] + x);
        const __m256i cb = _mm256_sub_epi16(load_bytes(ycbcr[1] + x), _mm256_set1_epi16(128));
        const __m256i cr = _mm256_sub_epi16(load_bytes(ycbcr[2] + x), _mm256_set1_epi16(128));
        store_sum(rgb[0] + x, _mm256_add_epi16(luma, cr), scale(cr, HIC_JPEG_CR_TO_RED - 65536));
        store_sum(rgb[1] + x, _mm256_sub_epi16(luma, cr),
                  _mm256_packs_epi32(scale_for_green(_mm256_unpacklo_epi16(cb, cr)),
                                     scale_for_green(_mm256_unpackhi_epi16(cb, cr))));
        store_sum(rgb[2] + x, _mm256_add_epi16(luma, _mm256_add_epi16(cb, cb)),
                  scale(cb, HIC_JPEG_CB_TO_BLUE - 2 * 65536));
    }
}

const hic_jpeg_kernels hic_jpeg_avx2_kernels = {inverse_dct, interpolate, to_rgb};
