/* The kernels of kernels.c. */
#include "base/vectors/vectors.h"
#include "methods/palette_rgb/kernels.h"
#include "methods/palette_rgb/loops.h"

static void list_row(const row_pixels *given, uint8_t rare_index, rare_batch *batch) {
    const row_pixels row = *given;
    const v256 rare = v256_splat_8(rare_index);
    const uint64_t every_step = row.step == 2   ? 0x5555555555555555
                                : row.step == 4 ? 0x1111111111111111
                                                : 0x0101010101010101;
    uint32_t *end = batch->positions + batch->count;
    for (uint32_t x = 0; x < row.width; x += 2 * SPAN) {
        const uint64_t low = v256_signs_8(v256_equal_8(load(row.indices + x), rare));
        const uint64_t high = v256_signs_8(v256_equal_8(load(row.indices + x + SPAN), rare));
        uint64_t marks = low_bits((high << SPAN | low) & every_step << row.first,
                                  HIC_MIN(row.width - x, 2 * SPAN));
        uint32_t *next = end;
        end += bit_count_64(marks);
        /* Several at a time, needed or not, because the loop's end cannot be foreseen. */
        while (marks)
            for (unsigned i = 0; i < 8; i++, marks &= marks - 1)
                *next++ = (row.y << 16 | x) + lowest_bit_64(marks);
    }
    batch->count = (size_t)(end - batch->positions);
}

/* The bits from `position` on: at least as many as four samples take. */
static inline v128 load_bits(const uint8_t *bits, uint64_t position) {
    uint64_t word = 0;
    memcpy(&word, bits + position / 8, sizeof word);
    return v128_splat_32((uint32_t)(word >> position % 8));
}

static uint64_t read_samples(rare_batch *batch, unsigned turn, const uint8_t *bits,
                             uint64_t position) {
    const size_t count = batch->count;
    const v256 ones = v256_splat_32(1);
    for (unsigned digit = 0; digit < 2; digit++)
        memset(batch->digits[digit] + count, 0, 8);
    for (size_t i = 0; i < count; i += 8) {
        const v128 high = v128_load_64(batch->digits[0] + i);
        const v128 low = v128_load_64(batch->digits[1] + i);
        const v128 tokens = v128_or(v128_shl_16(high, 2), low);
        const v128 counts =
            v128_shuffle_8(V128_BYTES(0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6), tokens);
        const v128 tops = v128_sub_8(tokens, v128_add_8(counts, counts));
        /* Each byte gets the sum of the counts up to it, within its four. */
        const v128 ends = v128_mul_32(counts, v128_splat_32(0x01010101));
        const uint64_t totals = (uint64_t)ends[0];
        const uint64_t middle = position + (totals >> 24 & 0xff);
        const v256 words =
            v256_shr_each_u32(v256_of(load_bits(bits, position), load_bits(bits, middle)),
                              v256_u8_as_32(v128_sub_8(ends, counts)));
        position = middle + (totals >> 56);

        const v256 shifts = v256_u8_as_32(counts);
        const v256 errors =
            v256_or(v256_shl_each_32(v256_u8_as_32(tops), shifts),
                    v256_and(words, v256_sub_32(v256_shl_each_32(ones, shifts), ones)));
        const v128 packed = narrow_s32_u16(errors);
        v128_store_64(batch->errors + i, v128_pack_s16_u8(packed, packed));
    }
    add_errors(batch, turn);
    return position;
}

const rare_kernels HIC_VECTOR_NAME(hic_palette_rgb_kernels) = {
    .list_row = list_row,
    .guess = guess,
    .follow_digits = follow_first_digits,
    .read_samples = read_samples,
    .make_digits = make_digits,
    .join_samples = join_samples,
};
