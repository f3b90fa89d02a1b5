#include "tile/statistics_kernels.h"

#include "base/vectors/vectors.h"

/* Compilers widen each byte to 32 bits for the shared loop, where products of pairs will do. */
static void sum_row_8(const void *row, const uint8_t *shown, size_t count, unsigned flip,
                      hic_integer_sums *sums) {
    const uint8_t *bytes = row;
    if (shown || count < sizeof(v256)) {
        hic_sum_row_8(row, shown, count, flip, sums);
        return;
    }
    v256 minima = v256_not(v256_zero()), maxima = v256_zero();
    v256 totals = v256_zero(), squares = v256_zero();
    size_t x = 0;
    for (; x + sizeof(v256) <= count; x += sizeof(v256)) {
        const v256 values = v256_xor(load(bytes + x), v256_splat_8((uint8_t)flip));
        const v256 low = v256_zip_low_8(values, v256_zero());
        const v256 high = v256_zip_high_8(values, v256_zero());
        minima = v256_min_u8(minima, values);
        maxima = v256_max_u8(maxima, values);
        totals = v256_add_32(totals, v256_dot_s16(v256_add_16(low, high), v256_splat_16(1)));
        squares =
            v256_add_32(squares, v256_add_32(v256_dot_s16(low, low), v256_dot_s16(high, high)));
    }
    uint8_t extremes[2][sizeof(v256)], minimum = UINT8_MAX, maximum = 0;
    uint32_t parts[2][sizeof(v256) / 4], total = 0, square_sum = 0;
    store(extremes[0], minima);
    store(extremes[1], maxima);
    store(parts[0], totals);
    store(parts[1], squares);
    for (size_t i = 0; i < HIC_COUNT(extremes[0]); i++) {
        minimum = HIC_MIN(minimum, extremes[0][i]);
        maximum = HIC_MAX(maximum, extremes[1][i]);
    }
    for (size_t i = 0; i < HIC_COUNT(parts[0]); i++) {
        total += parts[0][i];
        square_sum += parts[1][i];
    }
    sums->count += x;
    sums->sum += total;
    sums->square_sum += square_sum;
    sums->minimum = HIC_MIN(sums->minimum, minimum);
    sums->maximum = HIC_MAX(sums->maximum, maximum);
    if (x < count)
        hic_sum_row_8(bytes + x, NULL, count - x, flip, sums);
}

const hic_sum_row_fn HIC_VECTOR_NAME(hic_statistics_kernels)[2] = {sum_row_8, hic_sum_row_16};
