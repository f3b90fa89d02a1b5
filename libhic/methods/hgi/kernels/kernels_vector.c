#include "methods/hgi/kernels/kernels.h"

#include <string.h>

#include "base/vectors/vectors.h"
#include "methods/hgi/kernels/blocks_vector.h"
#include "methods/hgi/kernels/rans_vector.h"

static inline v256 load_pair(const int16_t *pair) {
    int32_t both = 0;
    memcpy(&both, pair, sizeof both);
    return v256_splat_32(both);
}

static inline v256 clamp32(v256 value, int32_t low, int32_t high) {
    return v256_min_s32(v256_max_s32(value, v256_splat_32(low)), v256_splat_32(high));
}

static inline v256 clamp16(v256 value, int16_t low, int16_t high) {
    return v256_min_s16(v256_max_s16(value, v256_splat_16(low)), v256_splat_16(high));
}

/* Interleaves the low halves of two vectors of 32-bit numbers. */
static inline v256 zip(v256 even, v256 odd) {
    return v256_blend_odd_16(even, v256_shl_32(odd, 16));
}

static inline v256 zip_high(v256 even, v256 odd) {
    return v256_blend_odd_16(v256_shr_u32(even, 16), odd);
}

/*
 * A multiply-add of neighbours gives the sums of every second sample with no
 * shuffle. So sums[0] and sums[2] are of even samples, sums[1] and sums[3] of odd ones.
 */
static inline void sum_chunk(const hgi_filter *filter, size_t start, v256 sums[4]) {
    for (int i = 0; i < 4; i++)
        sums[i] = v256_zero();
    for (size_t pair = 0; pair < filter->pair_count; pair++) {
        const v256 weights = load_pair(filter->weights + 2 * pair);
        const int16_t *row = filter->rows[pair] + start;
        for (int i = 0; i < 4; i++)
            sums[i] = v256_add_32(sums[i], v256_dot_s16(load(row + i / 2 * 16 + i % 2), weights));
    }
}

static void predict(const hgi_filter *filter, const hgi_row *shared_row) {
    const hgi_row row = *shared_row;
    for (size_t start = 0; start < row.width; start += HGI_CHUNK) {
        v256 sums[4];
        sum_chunk(filter, start, sums);
        for (int i = 0; i < 4; i++)
            sums[i] = v256_add_32(
                clamp32(v256_shr_s32(sums[i], HGI_WEIGHT_BITS - 3), 8 * INT16_MIN, 8 * row.highest),
                v256_splat_32(4));
        for (size_t i = 0; i < 4; i += 2) {
            const v256 eighths = v256_and(zip(sums[i], sums[i + 1]), v256_splat_16(7));
            store(row.fractions + start + 8 * i, v256_sub_16(eighths, v256_splat_16(4)));
            store(row.predictions + start + 8 * i,
                  v256_blend_odd_16(v256_shr_u32(sums[i], 3), v256_shl_32(sums[i + 1], 13)));
        }
    }
}

/* The top half of each lane is then hgi_log2, or not above 0 where the sum is not. */
static inline v256 logarithms(v256 sums) {
    return v256_s32_to_f32(v256_min_s32(sums, v256_splat_32(HGI_MAX_SCALE)));
}

static void find_contexts(const hgi_scale_filter *filter, const hgi_row *shared_row) {
    const hgi_row row = *shared_row;
    const int16_t *const ends[2] = {filter->gradient_ends[0], filter->gradient_ends[1]};
    const v256 weights =
        load_pair(filter->magnitudes.weights + 2 * (size_t)filter->magnitudes.pair_count);
    const v256 first_step = v256_splat_16(filter->first_step);
    const v256 first_floor = v256_splat_16(filter->first_floor);
    const v256 second_floor = v256_splat_16(filter->second_floor);
    for (size_t start = 0; start < row.width; start += HGI_CHUNK) {
        v256 sums[4];
        sum_chunk(&filter->magnitudes, start, sums);
        for (size_t i = 0; i < 4; i += 2) {
            const size_t x = start + 8 * i;
            const v256 steps = load(row.steps + x);
            const v256 gradients =
                v256_sub_sat_s16(v256_max_s16(load(ends[0] + x), load(ends[1] + x)),
                                 v256_min_s16(load(ends[0] + x), load(ends[1] + x)));
            const v256 even = v256_add_32(sums[i], v256_dot_s16(zip(gradients, steps), weights));
            const v256 odd =
                v256_add_32(sums[i + 1], v256_dot_s16(zip_high(gradients, steps), weights));
            const v256 floors =
                v256_select(v256_equal_16(steps, first_step), first_floor, second_floor);
            const v256 heights =
                v256_sub_sat_s16(zip_high(logarithms(even), logarithms(odd)), floors);
            store(row.contexts + x,
                  v256_sign_16(clamp16(v256_shr_s16(heights, 5), 1, HGI_LAST_CONTEXT), steps));
        }
    }
}

static inline v256 follow_fractions(v256 symbols, v256 fractions) {
    return v256_sign_16(symbols, v256_or(fractions, v256_splat_16(1)));
}

/* Exact, since both numbers are far smaller than a float's 24 bits. */
static inline v256 count_steps(v256 distances, v256 steps, v256 rounding_share) {
    const v256 rounding =
        v256_shr_s32(v256_sub_32(v256_dot_s16(steps, rounding_share), v256_splat_32(1)), 8);
    return v256_f32_to_s32(
        v256_div_f32(v256_s32_to_f32(v256_add_32(distances, rounding)), v256_s32_to_f32(steps)));
}

static void quantise(const hgi_row *shared_row, unsigned threshold) {
    const hgi_row row = *shared_row;
    const v256 rounding_share = v256_splat_32(256 - (int)threshold);
    const v256 low_half = v256_splat_32(0xffff);
    for (size_t x = 0; x < row.width; x += 16) {
        const v256 values = load(row.values + x);
        const v256 predictions = load(row.predictions + x);
        const v256 steps = load(row.steps + x);
        const v256 divisors = v256_max_s16(steps, v256_splat_16(1));
        const v256 distances =
            v256_sub_16(v256_max_s16(values, predictions), v256_min_s16(values, predictions));
        /* Steps of 0 and 1, as all are in a lossless tile, need no division. */
        const v256 magnitudes = v256_are_disjoint(steps, v256_splat_16(~1))
                                    ? distances
                                    : zip(count_steps(v256_and(distances, low_half),
                                                      v256_and(divisors, low_half), rounding_share),
                                          count_steps(v256_shr_u32(distances, 16),
                                                      v256_shr_u32(divisors, 16), rounding_share));
        const v256 symbols =
            v256_sign_16(v256_sign_16(magnitudes, steps), v256_sub_sat_s16(values, predictions));
        store(row.symbols + x, follow_fractions(symbols, load(row.fractions + x)));
    }
}

static void reconstruct(const hgi_row *shared_row) {
    const hgi_row row = *shared_row;
    const v256 one = v256_splat_16(1);
    for (size_t x = 0; x < row.width; x += 16) {
        const v256 predictions = load(row.predictions + x);
        const v256 fractions = load(row.fractions + x);
        const v256 steps = load(row.steps + x);
        const v256 symbols = follow_fractions(load(row.symbols + x), fractions);
        const v256 is_exact = v256_equal_16(steps, one);
        const v256 saturated = v256_pack_s32_s16(
            v256_dot_s16(v256_zip_low_16(symbols, predictions), v256_zip_low_16(steps, one)),
            v256_dot_s16(v256_zip_high_16(symbols, predictions), v256_zip_high_16(steps, one)));
        const v256 values =
            v256_min_s16(v256_select(is_exact, v256_add_16(predictions, symbols), saturated),
                         v256_splat_16(row.highest));
        const v256 residuals =
            clamp16(v256_sub_sat_s16(values, predictions), -HGI_RESIDUAL_LIMIT, HGI_RESIDUAL_LIMIT);
        store(row.values + x, values);
        store(row.magnitudes + x,
              v256_abs_s16(v256_sub_16(v256_shl_16(residuals, 3), v256_and(fractions, is_exact))));
    }
}

static void interleave(const int16_t *even, const int16_t *odd, size_t count, int16_t *both) {
    for (size_t x = 0; x < count; x += 16) {
        const v256 low = v256_zip_low_16(load(even + x), load(odd + x));
        const v256 high = v256_zip_high_16(load(even + x), load(odd + x));
        store_zipped(both + 2 * x, low, high);
    }
}

static void take_even(const int16_t *both, size_t count, int16_t *even) {
    const v256 low_half = v256_splat_32(0xffff);
    for (size_t x = 0; x < count; x += 16) {
        const v256 first = v256_and(load(both + 2 * x), low_half);
        const v256 second = v256_and(load(both + 2 * x + 16), low_half);
        store(even + x, V256_IN_ORDER(pack_s32_u16, first, second));
    }
}

static void clear_invalid(const uint8_t *valid, size_t count, int16_t *steps) {
    for (size_t x = 0; x < count; x += 16)
        store(steps + x,
              v256_sign_16(load(steps + x), v256_and(load(valid + 2 * x), v256_splat_16(0xff))));
}

static void weigh_differences(const int16_t *a, const int16_t *b, const float *weights,
                              float *terms) {
    for (int x = 0; x < HGI_CHUNK; x += 8) {
        const v256 differences = v256_sub_32(load_s16_as_32(a + x), load_s16_as_32(b + x));
        store(terms + x, v256_mul_f32(v256_s32_to_f32(differences), load(weights + x)));
    }
}

enum { PART_WIDTH = sizeof(native_floats) / sizeof(float) };

/* Rows i and i + 1 by four from j, in the lanes from `first`. Each four lanes give four totals. */
static inline void sum_part(const float *terms, size_t i, size_t j, size_t length, size_t first,
                            float totals[2][8]) {
    native_floats lanes[2][4] = {0};
    for (size_t x = first; x < length; x += 8)
        for (size_t down = 0; down < 2; down++)
            for (size_t across = 0; across < 4; across++)
                lanes[down][across] += load_native_floats(terms + (i + down) * length + x) *
                                       load_native_floats(terms + (j + across) * length + x);
    for (size_t down = 0; down < 2; down++) {
        const native_floats sums = add_neighbours(add_neighbours(lanes[down][0], lanes[down][1]),
                                                  add_neighbours(lanes[down][2], lanes[down][3]));
        memcpy(totals[down] + first, &sums, sizeof sums);
    }
}

static inline void add_totals(const float halves[8], size_t count, double *sums) {
    float totals[4];
    v128_store(totals, v128_add_f32(v128_load(halves), v128_load(halves + 4)));
    for (size_t i = 0; i < HIC_MIN(count, 4); i++)
        sums[i] += totals[i];
}

static void add_products(const float *terms, size_t row_count, size_t length, double *sums) {
    for (size_t i = 0; i < row_count; i += 2)
        for (size_t j = 0; j <= i; j += 4) {
            float totals[2][8];
            for (size_t lane = 0; lane < 8; lane += PART_WIDTH)
                sum_part(terms, i, j, length, lane, totals);
            add_totals(totals[0], i + 1 - j, sums + i * row_count + j);
            add_totals(totals[1], i + 2 - j, sums + (i + 1) * row_count + j);
        }
}

const hgi_kernels HIC_VECTOR_NAME(hic_hgi_kernels) = {
    .predict = predict,
    .find_contexts = find_contexts,
    .quantise = HIC_FOR_ENCODERS(quantise),
    .reconstruct = reconstruct,
    .encode = HIC_FOR_ENCODERS(HIC_VECTOR_NAME(hic_hgi_encode)),
    .decode = HIC_VECTOR_NAME(hic_hgi_decode),
    .interleave = interleave,
    .take_even = take_even,
    .clear_invalid = clear_invalid,
    .find_patterns = HIC_VECTOR_NAME(hic_hgi_find_patterns),
    .reduce_blocks = HIC_VECTOR_NAME(hic_hgi_reduce_blocks),
    .expand_blocks = HIC_VECTOR_NAME(hic_hgi_expand_blocks),
    .weigh_differences = HIC_FOR_ENCODERS(weigh_differences),
    .add_products = HIC_FOR_ENCODERS(add_products)};
