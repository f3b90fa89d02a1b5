/*
 * The trained networks. Each has one hidden layer, and gives the logit of a sample from the
 * columns around it: once for each pair of values that the two samples before it can have.
 */
#ifndef HIC_METHODS_BILEVEL_WEIGHTS_H
#define HIC_METHODS_BILEVEL_WEIGHTS_H

#include <stdint.h>

/*
 * A column is a byte with a bit for each of six known samples above or below a position in a row.
 */
enum { COLUMN_BITS = 6, COLUMN_VALUES = 1 << COLUMN_BITS };

/* The columns that a network sees, and how many of them lie left of the sample. */
enum { WINDOW_WIDTH = 8, WINDOW_LEFT = 3 };

/* Levels 0 and 1 have three networks each, and level 2 has one. */
enum { UNIT_COUNT = 32, OUTPUT_COUNT = 4, NETWORK_COUNT = 7 };

/*
 * So that kernels can work in bytes: the magnitudes of a unit's weights sum to at most 255, its
 * bias plus its negative weights is from -255 to 0, and output weights are from -64 to 64.
 */
typedef struct network_weights {
    int8_t weights[WINDOW_WIDTH * COLUMN_BITS][UNIT_COUNT];
    int16_t biases[UNIT_COUNT];
    int8_t output_weights[OUTPUT_COUNT][UNIT_COUNT];
    int16_t output_biases[OUTPUT_COUNT];
} network_weights;

extern const network_weights hic_bilevel_weights[NETWORK_COUNT];

#endif
