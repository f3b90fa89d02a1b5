/* A network in the form that the kernels run. */
#ifndef HIC_METHODS_BILEVEL_NETWORK_H
#define HIC_METHODS_BILEVEL_NETWORK_H

#include "methods/bilevel/weights.h"

typedef struct network {
    /* What a column adds to each unit, less the least that it can add: so no sum leaves a byte. */
    _Alignas(UNIT_COUNT) uint8_t sums[WINDOW_WIDTH][COLUMN_VALUES][UNIT_COUNT];
    uint8_t thresholds[UNIT_COUNT];
    /*
     * Pair p of row r is for output p mod 4, and for the pair of units r positions further round
     * in the same four pairs. So a vector of units needs only turning, and no sums across it.
     */
    int8_t turned_weights[OUTPUT_COUNT][UNIT_COUNT];
    int16_t output_starts[UNIT_COUNT / 2]; /* the biases, then zeros */
    const network_weights *weights;
} network;

void hic_bilevel_prepare_network(network *prepared, const network_weights *weights);

#endif
