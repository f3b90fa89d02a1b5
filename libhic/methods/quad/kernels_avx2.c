/* A row's last vector overlaps the one before it. Narrower matrices go to the portable twins. */

#include "base/vectors_avx2.h"
#include "methods/quad/kernels.h"

enum { STEP = 32 };

static uint32_t where_equal(__m256i cells, __m256i value) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(cells, value));
}

static size_t find(const hic_quad_matrix *matrix, uint8_t value, uint32_t *places) {
    const uint32_t width = matrix->width;
    if (width < STEP)
        return hic_quad_portable_kernels.find(matrix, value, places);
    const __m256i wanted = _mm256_set1_epi8((char)value);
    uint32_t *end = places;
    for (uint32_t y = 0; y < matrix->height; y++) {
        const uint8_t *row = hic_quad_row(matrix, y);
        for (uint32_t x = 0; x < width; x += 2 * STEP) {
            const uint32_t low = HIC_MIN(x, width - STEP);
            const uint32_t high = HIC_MIN(x + STEP, width - STEP);
            uint64_t found = where_equal(load(row + low), wanted) >> (x - low) |
                             (uint64_t)where_equal(load(row + high), wanted) >> (x + STEP - high)
                                                                                    << STEP;
            /* Whole bursts are written, so that the loop's end is easy to predict. */
            uint32_t *next = end;
            for (end += _mm_popcnt_u64(found); next < end; next += HIC_QUAD_PLACE_SLACK)
#pragma GCC unroll 8
                for (int i = 0; i < HIC_QUAD_PLACE_SLACK; i++, found = _blsr_u64(found))
                    next[i] = hic_quad_place(x, y) + (uint32_t)_tzcnt_u64(found);
        }
    }
    return (size_t)(end - places);
}

static __m256i gather_8_blocks(const uint8_t *indices, const hic_quad_block *blocks) {
    const __m256i wide = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)indices));
    const __m256i tops_then_bottoms = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15));
    return _mm256_shuffle_epi8(_mm256_i32gather_epi32((const int *)blocks, wide, sizeof *blocks),
                               tops_then_bottoms);
}

static void expand_16(const uint8_t *indices, const hic_quad_block *blocks, uint8_t *top,
                      uint8_t *bottom) {
    const __m128i cells = _mm_loadu_si128((const __m128i *)indices);
    if (_mm_movemask_epi8(_mm_cmpeq_epi8(cells, _mm_broadcastb_epi8(cells))) == 0xffff) {
        const __m128i block = _mm_loadu_si32(&blocks[indices[0]]);
        store(top, _mm256_broadcastw_epi16(block));
        store(bottom, _mm256_broadcastw_epi16(_mm_srli_epi32(block, 16)));
        return;
    }
    const __m256i first = gather_8_blocks(indices, blocks);
    const __m256i second = gather_8_blocks(indices + 8, blocks);
    store(top, _mm256_permute4x64_epi64(_mm256_unpacklo_epi64(first, second), 0xd8));
    store(bottom, _mm256_permute4x64_epi64(_mm256_unpackhi_epi64(first, second), 0xd8));
}

static void expand(const hic_quad_matrix *indices, const hic_quad_block *blocks,
                   const hic_quad_matrix *out) {
    const size_t width = indices->width;
    if (width < 16) {
        hic_quad_portable_kernels.expand(indices, blocks, out);
        return;
    }
    for (uint32_t y = 0; y < indices->height; y++) {
        const uint8_t *row = hic_quad_row(indices, y);
        uint8_t *top = hic_quad_row(out, 2 * y);
        uint8_t *bottom = top + out->stride;
        for (size_t x = 0; x < width; x += 16) {
            const size_t at = HIC_MIN(x, width - 16);
            expand_16(row + at, blocks, top + 2 * at, bottom + 2 * at);
        }
    }
}

/* A shuffle looks up 16 entries, and gives 0 where the index has its top bit set. */
static __m256i translate_32(__m256i cells, const uint8_t *table, unsigned used_count) {
    __m256i result = _mm256_setzero_si256();
    for (unsigned first = 0; first < used_count; first += 16) {
        const __m256i entries =
            _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)(table + first)));
        const __m256i if_below_16 = _mm256_adds_epu8(cells, _mm256_set1_epi8(0x70));
        result = _mm256_or_si256(result, _mm256_shuffle_epi8(entries, if_below_16));
        cells = _mm256_sub_epi8(cells, _mm256_set1_epi8(16));
    }
    return result;
}

static void translate(const hic_quad_matrix *indices, const uint8_t *table, unsigned used_count,
                      const hic_quad_matrix *out) {
    const uint32_t width = indices->width;
    if (width < STEP) {
        hic_quad_portable_kernels.translate(indices, table, used_count, out);
        return;
    }
    for (uint32_t y = 0; y < indices->height; y++) {
        const uint8_t *row = hic_quad_row(indices, y);
        uint8_t *out_row = hic_quad_row(out, y);
        for (uint32_t x = 0; x < width; x += STEP) {
            const uint32_t at = HIC_MIN(x, width - STEP);
            store(out_row + at, translate_32(load(row + at), table, used_count));
        }
    }
}

const hic_quad_kernels hic_quad_avx2_kernels = {find, expand, translate};
