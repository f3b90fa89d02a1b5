#include "base/vectors_avx2.h"
#include "methods/jpeg/coefficients/component_coder.h"
#include "methods/jpeg/coefficients/reader.h"

CODER_INLINE unsigned find_token(const distribution *tokens, unsigned slot) {
    const __m256i is_later =
        _mm256_cmpgt_epi16(load(tokens->starts), _mm256_set1_epi16((int16_t)slot));
    return _tzcnt_u32((uint32_t)_mm256_movemask_epi8(is_later)) / 2 - 1;
}

CODER_INLINE void move_starts(distribution *tokens, const int16_t *goals, int16_t rate) {
    const __m256i starts = load(tokens->starts);
    const __m256i way = _mm256_sub_epi16(load(goals), starts);
    store(tokens->starts,
          _mm256_add_epi16(starts, _mm256_mulhrs_epi16(way, _mm256_set1_epi16(rate))));
}

/* Adds neighbouring pairs of numbers, so that even and odd places stay apart. */
static inline __m256i add_pairs(__m256i a, __m256i b) {
    const __m256 left = _mm256_castsi256_ps(a);
    const __m256 right = _mm256_castsi256_ps(b);
    return _mm256_add_epi16(_mm256_castps_si256(_mm256_shuffle_ps(left, right, 0x88)),
                            _mm256_castps_si256(_mm256_shuffle_ps(left, right, 0xdd)));
}

CODER_INLINE void sum_lanes(const int16_t *block, const uint16_t *steps,
                            int16_t even[EDGE_LANE_COUNT], int16_t odd[EDGE_LANE_COUNT]) {
    __m256i rows[4]; /* an even row in each low half, and an odd one in each high half */
    for (int i = 0; i < 4; i++)
        rows[i] = _mm256_mullo_epi16(load(block + 16 * i), load(steps + 16 * i));
    const __m256i of_columns =
        _mm256_add_epi16(_mm256_add_epi16(rows[0], rows[1]), _mm256_add_epi16(rows[2], rows[3]));
    const __m256i pairs = add_pairs(add_pairs(rows[0], rows[1]), add_pairs(rows[2], rows[3]));
    const __m256i swapped = _mm256_permute2x128_si256(pairs, pairs, 1);
    const __m256i of_rows = _mm256_permute2x128_si256(
        _mm256_blend_epi16(pairs, _mm256_slli_epi32(swapped, 16), 0xaa),
        _mm256_blend_epi16(_mm256_srli_epi32(pairs, 16), swapped, 0xaa), 0x20);
    store(even, _mm256_permute2x128_si256(of_columns, of_rows, 0x20));
    store(odd, _mm256_permute2x128_si256(of_columns, of_rows, 0x31));
}

static bool read_component(jpeg_coder *coder, const hic_jpeg_component *component,
                           block_summary *summaries) {
    return code_component(coder, true, component, summaries);
}

const hic_jpeg_reader_kernels hic_jpeg_avx2_reader = {read_component};
