/*
 * Summing rows of small integers. The loops are written once, for the compiler
 * to vectorise: statistics.c holds them as they are, and statistics_kernels_vector.c for vectors.
 */
#ifndef HIC_TILE_STATISTICS_KERNELS_H
#define HIC_TILE_STATISTICS_KERNELS_H

#include "base/cpu.h"
#include "base/sizes.h"

typedef struct hic_integer_sums {
    uint64_t count, sum, square_sum;
    uint32_t minimum, maximum;
} hic_integer_sums;

/* `flip` is the sign bit for signed samples, else 0. `shown` holds 1 or 0, or is NULL for all. */
typedef void (*hic_sum_row_fn)(const void *row, const uint8_t *shown, size_t count, unsigned flip,
                               hic_integer_sums *sums);

/* Indexed by the sample's size less one. */
extern const hic_sum_row_fn hic_statistics_kernels_portable[2];
extern const hic_sum_row_fn hic_statistics_kernels_simd128[2], hic_statistics_kernels_avx2[2];

/* `wide` holds the sum of squares of the longest row. */
#define HIC_DEFINE_SUM_ROW(name, word, wide)                                                       \
    static inline void name##_loop(const word *row, const uint8_t *shown, size_t count, word flip, \
                                   hic_integer_sums *sums) {                                       \
        word minimum = (word)~0u;                                                                  \
        word maximum = 0;                                                                          \
        uint16_t shown_count = 0;                                                                  \
        uint32_t sum = 0;                                                                          \
        wide square_sum = 0;                                                                       \
        for (size_t x = 0; x < count; x++) {                                                       \
            const word keep = (word)(shown ? -shown[x] : -1);                                      \
            const word low = (word)((row[x] ^ flip) & keep);                                       \
            const word high = (word)(low | ~keep);                                                 \
            minimum = HIC_MIN(minimum, high);                                                      \
            maximum = HIC_MAX(maximum, low);                                                       \
            shown_count += shown ? shown[x] : 0;                                                   \
            sum += low;                                                                            \
            square_sum += (uint32_t)low * low;                                                     \
        }                                                                                          \
        sums->count += shown ? shown_count : count;                                                \
        sums->sum += sum;                                                                          \
        sums->square_sum += square_sum;                                                            \
        sums->minimum = HIC_MIN(sums->minimum, minimum);                                           \
        sums->maximum = HIC_MAX(sums->maximum, maximum);                                           \
    }                                                                                              \
    static inline void name(const void *row, const uint8_t *shown, size_t count, unsigned flip,    \
                            hic_integer_sums *sums) {                                              \
        if (shown)                                                                                 \
            name##_loop(row, shown, count, (word)flip, sums);                                      \
        else                                                                                       \
            name##_loop(row, NULL, count, (word)flip, sums);                                       \
    }

HIC_DEFINE_SUM_ROW(hic_sum_row_8, uint8_t, uint32_t)
HIC_DEFINE_SUM_ROW(hic_sum_row_16, uint16_t, uint64_t)

#endif
