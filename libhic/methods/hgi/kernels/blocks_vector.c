#include "methods/hgi/kernels/blocks_vector.h"

#include "base/vectors/vectors.h"

/* The low four bits of the patterns of 16 blocks, each in 16 bits. */
static inline v256 valid_bits(const uint8_t *upper, const uint8_t *lower) {
    const v256 one = v256_splat_8(1);
    return v256_or(v256_dot_u8_s8(v256_min_u8(load(upper), one), v256_splat_16(0x0201)),
                   v256_dot_u8_s8(v256_min_u8(load(lower), one), v256_splat_16(0x0804)));
}

#define PATTERNS_WITH(c, d)                                                                        \
    HGI_PATTERN(0, 0, c, d), HGI_PATTERN(1, 0, c, d), HGI_PATTERN(0, 1, c, d),                     \
        HGI_PATTERN(1, 1, c, d)

void HIC_VECTOR_NAME(hic_hgi_find_patterns)(const uint8_t *upper, const uint8_t *lower,
                                            size_t count, uint8_t *patterns) {
    static const uint8_t by_bits[16] = {PATTERNS_WITH(0, 0), PATTERNS_WITH(1, 0),
                                        PATTERNS_WITH(0, 1), PATTERNS_WITH(1, 1)};
    const v256 table = v256_twice(v128_load(by_bits));
    for (size_t x = 0; x < count; x += 32) {
        const v256 first = valid_bits(upper + 2 * x, lower + 2 * x);
        const v256 second = valid_bits(upper + 2 * x + 32, lower + 2 * x + 32);
        store(patterns + x, v256_shuffle_8(table, V256_IN_ORDER(pack_s16_u8, first, second)));
    }
}

/* Positive for a whole block, and otherwise 0. */
static inline v256 whole_signs(const uint8_t *patterns) {
    return v256_and(load_u8_as_16(patterns), v256_splat_16(HGI_IS_WHOLE));
}

static inline v256 halve(v256 values) { return v256_shr_s16(values, 1); }

static inline v256 mean_offsets(v256 horizontal, v256 down) {
    const v256 sign = v256_splat_16(INT16_MIN);
    return v256_xor(v256_average_u16(v256_xor(horizontal, sign), v256_xor(down, sign)), sign);
}

/* Of 16 numbers in 32 bits that fit 16. */
static inline v256 narrow(v256 first, v256 second) {
    return V256_IN_ORDER(pack_s32_s16, first, second);
}

/* Weighs the two cells of each of 16 blocks' rows. The sums must fit 16 bits. */
static inline v256 weigh_pairs(const int16_t *cells, int32_t weights) {
    return narrow(v256_dot_s16(load(cells), v256_splat_32(weights)),
                  v256_dot_s16(load(cells + 16), v256_splat_32(weights)));
}

static inline v256 eight_means(const int16_t *upper, const int16_t *lower) {
    const v256 ones = v256_splat_16(1);
    const v256 sums = v256_add_32(v256_dot_s16(load(upper), ones), v256_dot_s16(load(lower), ones));
    return v256_shr_s32(v256_add_32(sums, v256_splat_32(2)), 2);
}

void HIC_VECTOR_NAME(hic_hgi_reduce_blocks)(const int16_t *upper, const int16_t *lower,
                                            const hgi_blocks *blocks, int16_t *corrections) {
    enum { LEFT = 1, RIGHT = 1 << 16 };
    const hgi_blocks row = *blocks;
    for (size_t x = 0; x < row.count; x += 16, upper += 32, lower += 32) {
        const v256 signs = whole_signs(row.patterns + x);
        const v256 a = weigh_pairs(upper, LEFT);
        const v256 c = weigh_pairs(lower, LEFT);
        const v256 right = v256_sub_16(weigh_pairs(upper, RIGHT), a);
        const v256 down = v256_sub_16(c, a);
        const v256 cross = v256_sub_16(v256_sub_16(weigh_pairs(lower, RIGHT), c), right);
        const v256 means = narrow(eight_means(upper, lower), eight_means(upper + 16, lower + 16));
        const v256 horizontal = v256_add_16(right, halve(cross));
        const v256 wrapped_means = v256_add_16(a, mean_offsets(horizontal, down));
        store(row.means + x, means);
        store(row.vertical + x, v256_sign_16(v256_add_16(down, halve(cross)), signs));
        store(row.horizontal + x, v256_sign_16(horizontal, signs));
        store(row.cross + x, v256_sign_16(cross, signs));
        store(corrections + x, v256_sign_16(v256_sub_16(wrapped_means, means), signs));
    }
}

static inline void store_pairs(int16_t *cells, v256 left, v256 right, v256 highest) {
    const v256 low = v256_min_s16(v256_zip_low_16(left, right), highest);
    const v256 high = v256_min_s16(v256_zip_high_16(left, right), highest);
    store_zipped(cells, low, high);
}

void HIC_VECTOR_NAME(hic_hgi_expand_blocks)(const hgi_blocks *blocks, int16_t highest,
                                            int16_t *upper, int16_t *lower) {
    const hgi_blocks row = *blocks;
    const v256 limit = v256_splat_16(highest);
    for (size_t x = 0; x < row.count; x += 16) {
        const v256 signs = whole_signs(row.patterns + x);
        const v256 cross = v256_sign_16(load(row.cross + x), signs);
        const v256 horizontal = v256_sign_16(load(row.horizontal + x), signs);
        const v256 right = v256_sub_16(horizontal, halve(cross));
        const v256 down = v256_sub_16(v256_sign_16(load(row.vertical + x), signs), halve(cross));
        const v256 a = v256_sub_16(load(row.means + x), mean_offsets(horizontal, down));
        const v256 c = v256_add_16(a, down);
        store_pairs(upper + 2 * x, a, v256_add_16(a, right), limit);
        store_pairs(lower + 2 * x, c, v256_add_16(c, v256_add_16(right, cross)), limit);
    }
}
