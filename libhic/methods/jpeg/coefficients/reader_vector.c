#include "base/vectors/vectors.h"
#include "methods/jpeg/coefficients/component_coder.h"
#include "methods/jpeg/coefficients/reader.h"

CODER_INLINE unsigned find_token(const distribution *tokens, unsigned slot) {
    const v256 is_later = v256_greater_s16(load(tokens->starts), v256_splat_16(slot));
    return lowest_bit(v256_signs_8(is_later)) / 2 - 1;
}

CODER_INLINE void move_starts(distribution *tokens, const int16_t *goals, int16_t rate) {
    const v256 starts = load(tokens->starts);
    const v256 way = v256_sub_16(load(goals), starts);
    store(tokens->starts, v256_add_16(starts, v256_mul_q15(way, v256_splat_16(rate))));
}

/* Adds neighbouring pairs of numbers, so that even and odd positions stay apart. */
static inline v256 add_pairs(v256 a, v256 b) {
    return v256_add_16(v256_unzip_even_32(a, b), v256_unzip_odd_32(a, b));
}

CODER_INLINE void sum_lanes(const int16_t *block, const uint16_t *steps,
                            int16_t even[EDGE_LANE_COUNT], int16_t odd[EDGE_LANE_COUNT]) {
    v256 rows[4]; /* an even row in each low half, and an odd one in each high half */
    for (int i = 0; i < 4; i++)
        rows[i] = v256_mul_16(load(block + 16 * i), load(steps + 16 * i));
    const v256 of_columns =
        v256_add_16(v256_add_16(rows[0], rows[1]), v256_add_16(rows[2], rows[3]));
    const v256 pairs = add_pairs(add_pairs(rows[0], rows[1]), add_pairs(rows[2], rows[3]));
    const v256 swapped = v256_high_low(pairs, pairs);
    const v256 of_rows = v256_lows(v256_blend_odd_16(pairs, v256_shl_32(swapped, 16)),
                                   v256_blend_odd_16(v256_shr_u32(pairs, 16), swapped));
    store(even, v256_lows(of_columns, of_rows));
    store(odd, v256_highs(of_columns, of_rows));
}

static bool read_component(jpeg_coder *coder, const hic_jpeg_component *component,
                           block_summary *summaries) {
    return code_component(coder, true, component, summaries);
}

const hic_jpeg_reader_kernels HIC_VECTOR_NAME(hic_jpeg_reader_kernels) = {read_component};
