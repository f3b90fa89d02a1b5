#include "methods/bilevel/network.h"

#include <string.h>

#include "base/sizes.h"

static void sum_column(uint8_t (*restrict sums)[UNIT_COUNT],
                       const int8_t (*restrict weights)[UNIT_COUNT]) {
    memset(sums[0], 0, UNIT_COUNT);
    for (unsigned bit = 0; bit < COLUMN_BITS; bit++)
        for (unsigned unit = 0; unit < UNIT_COUNT; unit++)
            sums[0][unit] -= (uint8_t)HIC_MIN(weights[bit][unit], 0);
    for (unsigned value = 1; value < COLUMN_VALUES; value++) {
        uint8_t sum[UNIT_COUNT];
        for (unsigned unit = 0; unit < UNIT_COUNT; unit++)
            sum[unit] = sums[value & (value - 1)][unit] + weights[__builtin_ctz(value)][unit];
        memcpy(sums[value], sum, sizeof sum);
    }
}

void hic_bilevel_prepare_network(network *prepared, const network_weights *weights) {
    prepared->weights = weights;
    memset(prepared->output_starts, 0, sizeof prepared->output_starts);
    memcpy(prepared->output_starts, weights->output_biases, sizeof weights->output_biases);
    for (unsigned unit = 0; unit < UNIT_COUNT; unit++)
        prepared->thresholds[unit] = (uint8_t)-weights->biases[unit];
    for (size_t column = 0; column < WINDOW_WIDTH; column++) {
        sum_column(prepared->sums[column], &weights->weights[column * COLUMN_BITS]);
        for (unsigned unit = 0; unit < UNIT_COUNT; unit++)
            prepared->thresholds[unit] += prepared->sums[column][0][unit];
    }
    for (size_t turn = 0; turn < OUTPUT_COUNT; turn++)
        for (size_t pair = 0; pair < UNIT_COUNT / 2; pair++) {
            const size_t output = pair % OUTPUT_COUNT;
            const size_t source = pair - output + (pair + turn) % OUTPUT_COUNT;
            memcpy(&prepared->turned_weights[turn][2 * pair],
                   &weights->output_weights[output][2 * source], 2);
        }
}
