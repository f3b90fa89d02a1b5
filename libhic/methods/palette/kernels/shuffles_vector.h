/* Moving marked words together, which the vector kernels of PALETTE and BILEVEL share. */
#ifndef HIC_METHODS_PALETTE_KERNELS_SHUFFLES_VECTOR_H
#define HIC_METHODS_PALETTE_KERNELS_SHUFFLES_VECTOR_H

#include "base/cpu.h"
#include "base/vectors/vectors.h"

/* For each mask of eight bits, the shuffle that moves the marked words to the front. */
extern const uint64_t HIC_VECTOR_NAME(hic_palette_word_shuffles)[256][2];

/* Adds to each word, byte by byte, the words before it in its half of the vector. */
static inline v256 running_sums_of_words(v256 words) {
    words = v256_add_8(words, v256_shift_bytes_up(words, 2));
    words = v256_add_8(words, v256_shift_bytes_up(words, 4));
    return v256_add_8(words, v256_shift_bytes_up(words, 8));
}

/* Moves the marked words of each half to the front of that half. */
static inline v256 pack_words(v256 words, size_t low_mask, size_t high_mask) {
    return v256_shuffle_8(words,
                          load_halves(HIC_VECTOR_NAME(hic_palette_word_shuffles)[low_mask],
                                      HIC_VECTOR_NAME(hic_palette_word_shuffles)[high_mask]));
}

static inline v256 word_positions(void) {
    static const uint16_t positions[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load(positions);
}

#endif
