/* The kernels of kernels.c. */
#include "methods/palette/kernels/vectors_avx2.h"
#include "methods/palette_rgb/kernels.h"
#include "methods/palette_rgb/loops.h"

static void list_row(const row_pixels *given, uint8_t rare_index, rare_batch *batch) {
    const row_pixels row = *given;
    const __m256i rare = _mm256_set1_epi8((char)rare_index);
    const uint64_t every_step = row.step == 2   ? 0x5555555555555555
                                : row.step == 4 ? 0x1111111111111111
                                                : 0x0101010101010101;
    uint32_t *end = batch->places + batch->count;
    for (uint32_t x = 0; x < row.width; x += 2 * SPAN) {
        const uint64_t low = byte_mask(_mm256_cmpeq_epi8(load(row.indices + x), rare));
        const uint64_t high = byte_mask(_mm256_cmpeq_epi8(load(row.indices + x + SPAN), rare));
        uint64_t marks = _bzhi_u64((high << SPAN | low) & every_step << row.first,
                                   HIC_MIN(row.width - x, 2 * SPAN));
        uint32_t *next = end;
        end += _mm_popcnt_u64(marks);
        /* Several at a time, needed or not, because the loop's end cannot be foreseen. */
        while (marks)
            for (unsigned i = 0; i < 8; i++, marks = _blsr_u64(marks))
                *next++ = (row.y << 16 | x) + (uint32_t)_tzcnt_u64(marks);
    }
    batch->count = (size_t)(end - batch->places);
}

/* The bits from `position` on: at least as many as four samples take. */
static inline __m128i load_bits(const uint8_t *bits, uint64_t position) {
    uint64_t word = 0;
    memcpy(&word, bits + position / 8, sizeof word);
    return _mm_set1_epi32((int)(word >> position % 8));
}

static uint64_t read_samples(rare_batch *batch, unsigned turn, const uint8_t *bits,
                             uint64_t position) {
    const size_t count = batch->count;
    const __m256i ones = _mm256_set1_epi32(1);
    for (unsigned digit = 0; digit < 2; digit++)
        memset(batch->digits[digit] + count, 0, 8);
    for (size_t i = 0; i < count; i += 8) {
        const __m128i high = _mm_loadl_epi64((const void *)(batch->digits[0] + i));
        const __m128i low = _mm_loadl_epi64((const void *)(batch->digits[1] + i));
        const __m128i tokens = _mm_or_si128(_mm_slli_epi16(high, 2), low);
        const __m128i counts =
            _mm_shuffle_epi8(_mm_setr_epi8(0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6), tokens);
        const __m128i tops = _mm_sub_epi8(tokens, _mm_add_epi8(counts, counts));
        /* Each byte gets the sum of the counts up to it, within its four. */
        const __m128i ends = _mm_mullo_epi32(counts, _mm_set1_epi32(0x01010101));
        const uint64_t totals = (uint64_t)_mm_cvtsi128_si64(ends);
        const uint64_t middle = position + (totals >> 24 & 0xff);
        const __m256i words =
            _mm256_srlv_epi32(_mm256_set_m128i(load_bits(bits, middle), load_bits(bits, position)),
                              _mm256_cvtepu8_epi32(_mm_sub_epi8(ends, counts)));
        position = middle + (totals >> 56);

        const __m256i shifts = _mm256_cvtepu8_epi32(counts);
        const __m256i errors = _mm256_or_si256(
            _mm256_sllv_epi32(_mm256_cvtepu8_epi32(tops), shifts),
            _mm256_and_si256(words, _mm256_sub_epi32(_mm256_sllv_epi32(ones, shifts), ones)));
        const __m128i packed =
            _mm_packus_epi32(_mm256_castsi256_si128(errors), _mm256_extracti128_si256(errors, 1));
        _mm_storel_epi64((void *)(batch->errors + i), _mm_packus_epi16(packed, packed));
    }
    add_errors(batch, turn);
    return position;
}

const rare_kernels hic_palette_rgb_kernels_avx2 = {
    .list_row = list_row,
    .guess = guess,
    .follow_digits = follow_first_digits,
    .read_samples = read_samples,
    .make_digits = make_digits,
    .join_samples = join_samples,
};
