/* The portable kernels. They also serve as the definition. */
#include "methods/palette_rgb/kernels.h"
#include "methods/palette_rgb/loops.h"

static void list_row(const row_pixels *given, uint8_t rare_index, rare_batch *batch) {
    const row_pixels row = *given;
    size_t count = batch->count;
    for (uint32_t x = row.first; x < row.width; x += row.step) {
        batch->positions[count] = row.y << 16 | x;
        count += row.indices[x] == rare_index;
    }
    batch->count = count;
}

static uint64_t read_samples(rare_batch *batch, unsigned turn, const uint8_t *bits,
                             uint64_t position) {
    const size_t count = batch->count;
    for (size_t i = 0; i < count; i++) {
        const unsigned token = CHOICE_COUNT * batch->digits[0][i] + batch->digits[1][i];
        const unsigned bit_count = plain_bit_count(token);
        uint16_t word = 0;
        memcpy(&word, bits + position / 8, sizeof word);
        batch->errors[i] = (uint8_t)((token - 2 * bit_count) << bit_count |
                                     (word >> position % 8 & ((1U << bit_count) - 1)));
        position += bit_count;
    }
    add_errors(batch, turn);
    return position;
}

static const rare_kernels portable = {
    .list_row = list_row,
    .guess = guess,
    .follow_digits = follow_first_digits,
    .read_samples = read_samples,
    .make_digits = make_digits,
    .join_samples = join_samples,
};

const rare_kernels *hic_palette_rgb_kernels_for(hic_cpu cpu) {
    return HIC_SELECT_KERNELS(cpu, &portable, &hic_palette_rgb_kernels);
}
