#include "methods/hgi/kernels/blocks_avx2.h"

#include "base/vectors_avx2.h"

/* The low four bits of the patterns of 16 blocks, each in 16 bits. */
static inline __m256i valid_bits(const uint8_t *upper, const uint8_t *lower) {
    const __m256i one = _mm256_set1_epi8(1);
    return _mm256_or_si256(
        _mm256_maddubs_epi16(_mm256_min_epu8(load(upper), one), _mm256_set1_epi16(0x0201)),
        _mm256_maddubs_epi16(_mm256_min_epu8(load(lower), one), _mm256_set1_epi16(0x0804)));
}

#define PATTERNS_WITH(c, d)                                                                        \
    HGI_PATTERN(0, 0, c, d), HGI_PATTERN(1, 0, c, d), HGI_PATTERN(0, 1, c, d),                     \
        HGI_PATTERN(1, 1, c, d)

void hic_hgi_avx2_find_patterns(const uint8_t *upper, const uint8_t *lower, size_t count,
                                uint8_t *patterns) {
    static const uint8_t by_bits[16] = {PATTERNS_WITH(0, 0), PATTERNS_WITH(1, 0),
                                        PATTERNS_WITH(0, 1), PATTERNS_WITH(1, 1)};
    const __m256i table = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)by_bits));
    for (size_t x = 0; x < count; x += 32) {
        const __m256i bits =
            _mm256_packus_epi16(valid_bits(upper + 2 * x, lower + 2 * x),
                                valid_bits(upper + 2 * x + 32, lower + 2 * x + 32));
        store(patterns + x, _mm256_shuffle_epi8(table, _mm256_permute4x64_epi64(bits, 0xd8)));
    }
}

/* Positive for a whole block, and otherwise 0. */
static inline __m256i whole_signs(const uint8_t *patterns) {
    return _mm256_and_si256(_mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)patterns)),
                            _mm256_set1_epi16(HGI_IS_WHOLE));
}

static inline __m256i halve(__m256i values) { return _mm256_srai_epi16(values, 1); }

static inline __m256i mean_offsets(__m256i horizontal, __m256i down) {
    const __m256i sign = _mm256_set1_epi16(INT16_MIN);
    return _mm256_xor_si256(
        _mm256_avg_epu16(_mm256_xor_si256(horizontal, sign), _mm256_xor_si256(down, sign)), sign);
}

/* Of 16 numbers in 32 bits that fit 16. */
static inline __m256i narrow(__m256i first, __m256i second) {
    return _mm256_permute4x64_epi64(_mm256_packs_epi32(first, second), 0xd8);
}

/* Weighs the two cells of each of 16 blocks' rows. The sums must fit 16 bits. */
static inline __m256i weigh_pairs(const int16_t *cells, int32_t weights) {
    return narrow(_mm256_madd_epi16(load(cells), _mm256_set1_epi32(weights)),
                  _mm256_madd_epi16(load(cells + 16), _mm256_set1_epi32(weights)));
}

static inline __m256i eight_means(const int16_t *upper, const int16_t *lower) {
    const __m256i ones = _mm256_set1_epi16(1);
    const __m256i sums = _mm256_add_epi32(_mm256_madd_epi16(load(upper), ones),
                                          _mm256_madd_epi16(load(lower), ones));
    return _mm256_srai_epi32(_mm256_add_epi32(sums, _mm256_set1_epi32(2)), 2);
}

void hic_hgi_avx2_reduce_blocks(const int16_t *upper, const int16_t *lower,
                                const hgi_blocks *blocks, int16_t *corrections) {
    enum { LEFT = 1, RIGHT = 1 << 16 };
    const hgi_blocks row = *blocks;
    for (size_t x = 0; x < row.count; x += 16, upper += 32, lower += 32) {
        const __m256i signs = whole_signs(row.patterns + x);
        const __m256i a = weigh_pairs(upper, LEFT);
        const __m256i c = weigh_pairs(lower, LEFT);
        const __m256i right = _mm256_sub_epi16(weigh_pairs(upper, RIGHT), a);
        const __m256i down = _mm256_sub_epi16(c, a);
        const __m256i cross =
            _mm256_sub_epi16(_mm256_sub_epi16(weigh_pairs(lower, RIGHT), c), right);
        const __m256i means =
            narrow(eight_means(upper, lower), eight_means(upper + 16, lower + 16));
        const __m256i horizontal = _mm256_add_epi16(right, halve(cross));
        const __m256i wrapped_means = _mm256_add_epi16(a, mean_offsets(horizontal, down));
        store(row.means + x, means);
        store(row.vertical + x, _mm256_sign_epi16(_mm256_add_epi16(down, halve(cross)), signs));
        store(row.horizontal + x, _mm256_sign_epi16(horizontal, signs));
        store(row.cross + x, _mm256_sign_epi16(cross, signs));
        store(corrections + x, _mm256_sign_epi16(_mm256_sub_epi16(wrapped_means, means), signs));
    }
}

static inline void store_pairs(int16_t *cells, __m256i left, __m256i right, __m256i highest) {
    const __m256i low = _mm256_min_epi16(_mm256_unpacklo_epi16(left, right), highest);
    const __m256i high = _mm256_min_epi16(_mm256_unpackhi_epi16(left, right), highest);
    store(cells, _mm256_permute2x128_si256(low, high, 0x20));
    store(cells + 16, _mm256_permute2x128_si256(low, high, 0x31));
}

void hic_hgi_avx2_expand_blocks(const hgi_blocks *blocks, int16_t highest, int16_t *upper,
                                int16_t *lower) {
    const hgi_blocks row = *blocks;
    const __m256i limit = _mm256_set1_epi16(highest);
    for (size_t x = 0; x < row.count; x += 16) {
        const __m256i signs = whole_signs(row.patterns + x);
        const __m256i cross = _mm256_sign_epi16(load(row.cross + x), signs);
        const __m256i horizontal = _mm256_sign_epi16(load(row.horizontal + x), signs);
        const __m256i right = _mm256_sub_epi16(horizontal, halve(cross));
        const __m256i down =
            _mm256_sub_epi16(_mm256_sign_epi16(load(row.vertical + x), signs), halve(cross));
        const __m256i a = _mm256_sub_epi16(load(row.means + x), mean_offsets(horizontal, down));
        const __m256i c = _mm256_add_epi16(a, down);
        store_pairs(upper + 2 * x, a, _mm256_add_epi16(a, right), limit);
        store_pairs(lower + 2 * x, c, _mm256_add_epi16(c, _mm256_add_epi16(right, cross)), limit);
    }
}
