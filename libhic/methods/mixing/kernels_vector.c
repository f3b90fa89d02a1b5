#include "base/vectors/vectors.h"
#include "methods/mixing/kernels.h"

static inline v256 all(uint32_t value) { return v256_splat_32(value); }

static inline uint32_t equal_lanes(v256 a, v256 b) { return v256_signs_32(v256_equal_32(a, b)); }

static inline v128 fold_halves(v256 lanes) {
    return v128_add_32(v256_low(lanes), v256_high(lanes));
}

static inline uint32_t sum_of(v128 lanes) {
    lanes = v128_add_32(lanes, v128_zip_high_64(lanes, lanes));
    return ((v128_u32)v128_add_32(lanes, v128_unzip_odd_32(lanes, lanes)))[0];
}

static uint32_t run_length(const uint32_t *a, const uint32_t *b, uint32_t colour, uint32_t limit) {
    for (uint32_t length = 0; length < limit; length += 8) {
        const uint32_t equal =
            equal_lanes(load(a + length), all(colour)) & equal_lanes(load(b + length), all(colour));
        if (equal != 255)
            return HIC_MIN(length + lowest_bit(~equal), limit);
    }
    return limit;
}

static void gather(const pixel_lines *lines, uint32_t x, neighbourhood *around) {
    v256 hashes[2] = {all(0), all(0)};
#pragma GCC unroll 4
    for (size_t line = 0; line <= LINES_ABOVE; line++) {
        const v256 colours = load(lines->rows[line] + x - (line ? 3 : GROUP));
        const v256 folded = v256_xor(colours, v256_shr_u32(colours, 15));
        store(around->colours + line * GROUP, colours);
        for (size_t i = 0; i < 2; i++)
            hashes[i] = v256_add_32(
                hashes[i], v256_mul_32(folded, load(hic_mixing_hash_factors[i] + line * GROUP)));
    }
    store(around->colours + GRID_GROUP,
          load_halves(lines->grid[0] + x / 4 - 1, lines->grid[1] + x / 4 - 1));
    around->near_hash = sum_of(fold_halves(hashes[0]));
    around->far_hash = sum_of(fold_halves(hashes[1]));
}

static uint64_t match(const neighbourhood *around, uint32_t colour) {
    uint64_t mask = 0;
#pragma GCC unroll 5
    for (size_t i = 0; i < NEIGHBOUR_COUNT; i += GROUP)
        mask |= (uint64_t)equal_lanes(load(around->colours + i), all(colour)) << i;
    return mask;
}

/* A 16-bit integer converts exactly, and a float's bits are then its rough logarithm. */
static inline v256 rough_log2(v256 values) { return v256_shr_u32(v256_s32_to_f32(values), 14); }

static inline v256 by_count(const uint8_t table[16], v256 counters) {
    const v256 indices = v256_or(v256_and(counters, all(15)), all(0x80808000));
    return v256_shuffle_8(v256_twice(v128_load(table)), indices);
}

/* Single loads: the words were stored singly, or lie apart, and a gather is slower. */
#define LANES(word)                                                                                \
    V256_WORDS_32(word(0), word(1), word(2), word(3), word(4), word(5), word(6), word(7))

/* Returns the counters' log odds. */
static inline v128 look_up_counters(const network *net, const decision *asked, activation *active) {
#define CONTEXT(i) ((const volatile uint32_t *)asked->contexts)[i]
#define OFFSET(i) ((i)*ROWS_PER_COUNTER)
#define VARIANT_MASK(i) ((i) < FIRST_WITH_VARIANT ? 0 : UINT32_MAX)
    const v256 first_rows = v256_add_32(all(asked->first_row), LANES(OFFSET));
    v256 hashes = v256_xor(LANES(CONTEXT), v256_shl_32(first_rows, 20));
    hashes = v256_mul_32(hashes, all(HASH_FACTOR));
    hashes = v256_xor(hashes, v256_shr_u32(hashes, 15));
    hashes = v256_mul_32(hashes, all(COUNTER_FACTOR));
    const v256 variants = v256_and(all(asked->variant), LANES(VARIANT_MASK));
    store(active->positions,
          v256_xor(v256_shr_u32(hashes, 32 - (int)net->counter_bits), v256_and(variants, all(15))));
#define FOUND(i) net->counters[((volatile uint32_t *)active->positions)[i]]
    const v256 found = LANES(FOUND);
    const v256 checks = v256_and(v256_shl_32(v256_xor(hashes, variants), 4), all(0xfff0));
    const v256 is_same = v256_equal_32(v256_and(found, all(0xfff0)), checks);
    const v256 counters = v256_select(is_same, found, checks);
    store(active->counters, counters);

    const v256 biases = v256_shr_s32(counters, 16);
    const v256 odds = v256_sub_32(rough_log2(v256_add_32(all(32768), biases)),
                                  rough_log2(v256_sub_32(all(32768), biases)));
    const v256 reaches = by_count(hic_mixing_row_reaches, counters);
    const v256 steps =
        v256_min_s32(v256_max_s32(v256_shr_s32(odds, 10), v256_sub_32(all(0), reaches)),
                     v256_sub_32(reaches, all(1)));
    const v256 middles = v256_add_32(first_rows, by_count(hic_mixing_middle_rows, counters));
    store(active->counter_rows, v256_add_32(middles, steps));
    return narrow_s32_s16(odds);
}

static inline v256 add_rows(const network *net, const uint32_t *rows, size_t row_count, v256 sums) {
#pragma GCC unroll 21
    for (size_t i = 0; i < row_count; i++)
        sums = v256_add_16(sums, load(net->rows[((const volatile uint32_t *)rows)[i]]));
    return sums;
}

static int32_t predict(const network *net, const decision *asked, activation *active) {
    const v128 odds = look_up_counters(net, asked, active);
    v256 sums = add_rows(net, asked->feature_rows, asked->feature_count, all(0));
    sums = add_rows(net, active->counter_rows, COUNTER_COUNT, sums);
    const v256 hidden = v256_min_s16(v256_max_s16(sums, all(0)), v256_splat_16(MAX_HIDDEN));
    store(active->inputs, hidden);
    v128_store(active->inputs + HIDDEN_COUNT, odds);
    const int16_t *weights = net->outputs[asked->output];
    const v128 direct = v128_dot_s16(odds, v128_load(weights + HIDDEN_COUNT));
    return (int32_t)sum_of(v128_add_32(fold_halves(v256_dot_s16(hidden, load(weights))), direct));
}

static void count(network *net, const activation *active, unsigned bit) {
    const v256 counters = load(active->counters);
    const v256 errors = v256_sub_32(all(bit * 65534 - 32767), v256_shr_s32(counters, 16));
    const v256 steps = v256_mul_32(errors, by_count(hic_mixing_rates, counters));
    const v256 is_young = v256_greater_s32(all(15), v256_and(counters, all(15)));
    uint32_t updated[COUNTER_COUNT];
    store(updated,
          v256_add_32(v256_sub_32(counters, is_young), v256_shl_32(v256_shr_s32(steps, 8), 16)));
    uint32_t *table = net->counters;
#pragma GCC unroll 8
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        table[active->positions[i]] = updated[i];
}

static inline void change_rows(network *net, const uint32_t *rows, size_t row_count, v256 changes) {
#pragma GCC unroll 21
    for (size_t i = 0; i < row_count; i++) {
        int16_t *row = net->rows[rows[i]];
        store(row, v256_add_16(load(row), changes));
    }
}

static void learn(network *net, const decision *asked, const activation *active, int16_t row_step,
                  int16_t output_step) {
    int16_t *weights = net->outputs[asked->output];
    const v256 hidden = load(active->inputs);
    const v256 old = load(weights);
    const v256 changes =
        v256_and(v256_greater_s16(hidden, all(0)), v256_mul_q15(old, v256_splat_16(row_step)));
    store(weights, v256_add_sat_s16(old, v256_mul_q15(hidden, v256_splat_16(output_step))));
    void *direct = weights + HIDDEN_COUNT;
    const v128 odds = v128_load(active->inputs + HIDDEN_COUNT);
    v128_store(direct,
               v128_add_sat_s16(v128_load(direct), v128_mul_q15(odds, v128_splat_16(output_step))));
    change_rows(net, active->counter_rows, COUNTER_COUNT, changes);
    change_rows(net, asked->feature_rows, asked->feature_count, changes);
}

const mixing_kernels HIC_VECTOR_NAME(hic_mixing_kernels) = {run_length, gather, match,
                                                            predict,    count,  learn};
