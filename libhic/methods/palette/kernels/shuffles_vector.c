/* The table behind pack_words, worked out by the compiler. */
#include "methods/palette/kernels/shuffles_vector.h"

/* Word `i`, if it is marked, goes after the marked words before it. A half holds four. */
#define RANK(mask, i) __builtin_popcount((mask) & ((1U << (i)) - 1))
#define WORD(mask, i, half)                                                                        \
    (((mask) >> (i) & (RANK(mask, i) / 4 == (half))) * (UINT64_C(0x0100) + UINT64_C(0x0202) * (i)) \
     << RANK(mask, i) % 4 * 16)
#define HALF(m, h)                                                                                 \
    (WORD(m, 0, h) | WORD(m, 1, h) | WORD(m, 2, h) | WORD(m, 3, h) | WORD(m, 4, h) |               \
     WORD(m, 5, h) | WORD(m, 6, h) | WORD(m, 7, h))
#define ROW(m)                                                                                     \
    { HALF(m, 0), HALF(m, 1) }
#define ROWS_4(m) ROW(m), ROW((m) + 1), ROW((m) + 2), ROW((m) + 3)
#define ROWS_16(m) ROWS_4(m), ROWS_4((m) + 4), ROWS_4((m) + 8), ROWS_4((m) + 12)
#define ROWS_64(m) ROWS_16(m), ROWS_16((m) + 16), ROWS_16((m) + 32), ROWS_16((m) + 48)

_Alignas(16) const uint64_t HIC_VECTOR_NAME(hic_palette_word_shuffles)[256][2] = {
    ROWS_64(0U), ROWS_64(64U), ROWS_64(128U), ROWS_64(192U)};
