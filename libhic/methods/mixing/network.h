/*
 * The model of one yes-or-no decision: a network with one hidden layer that goes on learning
 * while it codes. Each feature of the decision picks a row of weights, and the rows' sum is the
 * hidden layer. Eight hashed counters each pick a row too, and also feed the output directly.
 */
#ifndef HIC_METHODS_MIXING_NETWORK_H
#define HIC_METHODS_MIXING_NETWORK_H

#include <stdalign.h>

#include "base/arena.h"
#include "base/sizes.h"
#include "methods/mixing/weights.h"

enum { MAX_FEATURES = 21, ROWS_PER_COUNTER = 21, FIRST_WITH_VARIANT = 3 };

/* Rows and inputs have 11 bits of fraction, output weights 14. The output is log2 of the odds. */
enum { ROW_SHIFT = 11, OUTPUT_SHIFT = 14, MAX_HIDDEN = 4 << ROW_SHIFT };

/* The log odds are rounded to 1/64, and kept within 16 of zero. */
enum { ODDS_SHIFT = ROW_SHIFT + OUTPUT_SHIFT - 6, ODDS_LIMIT = 1024 };

typedef struct network {
    alignas(64) int16_t rows[ROW_COUNT][HIDDEN_COUNT];
    int16_t outputs[OUTPUT_COUNT][INPUT_COUNT];
    uint16_t chances[2 * ODDS_LIMIT]; /* of a yes, in 1/65536, by log odds */
    /* From the top: the chance of a yes less a half, 16 bits; a check, 12; a count, 4. */
    uint32_t *counters;
    unsigned counter_bits;
} network;

typedef struct decision {
    uint32_t contexts[COUNTER_COUNT];
    /* Added to all contexts but the first few, in a way that stays within a cache line. */
    uint32_t variant;
    uint32_t first_row, output;
    uint32_t feature_count, next_row;
    uint32_t feature_rows[MAX_FEATURES];
} decision;

/* What a prediction leaves for the learning that follows it. */
typedef struct activation {
    int16_t inputs[INPUT_COUNT];
    uint32_t positions[COUNTER_COUNT], counters[COUNTER_COUNT], counter_rows[COUNTER_COUNT];
} activation;

static inline void start_decision(decision *asked, uint32_t first_row, uint32_t output) {
    asked->first_row = first_row;
    asked->output = output;
    asked->feature_count = 0;
    asked->next_row = first_row + COUNTER_COUNT * ROWS_PER_COUNTER;
}

static inline void add_feature(decision *asked, uint32_t value, uint32_t value_count) {
    asked->feature_rows[asked->feature_count++] = asked->next_row + value;
    asked->next_row += value_count;
}

/* With the trained weights and empty counters; NULL when out of memory. */
network *hic_mixing_new_network(unsigned counter_bits, hic_arena *arena);

#endif
