/* The choices that code a sample, their contexts, and the CDF that each context keeps. */
#ifndef HIC_METHODS_PALETTE_MODEL_CONTEXTS_H
#define HIC_METHODS_PALETTE_MODEL_CONTEXTS_H

#include "methods/palette/model/rans.h"

/* A sample is one of three candidates, or an escape. */
enum { CANDIDATE_COUNT = 3, ESCAPE = CANDIDATE_COUNT, CHOICE_COUNT = 4 };

/*
 * A context's low byte is the pattern of five neighbours, in base 3. Above it are
 * a bit for each of two more neighbours, and then the phase.
 */
enum {
    PHASE_COUNT = 3,
    PATTERN_COUNT = 243,
    CONTEXTS_PER_PHASE = 4 * 256,
    CONTEXT_COUNT = PHASE_COUNT * CONTEXTS_PER_PHASE,
    PATTERN_SET_COUNT = CONTEXT_COUNT / 256,
    FLAT_PATTERN = 0
};

/* A learning rate is in units of 1/PROBABILITY_ONE. It falls as 1/n does, down to this. */
enum { SLOWEST_RATE = PROBABILITY_ONE / 48 };

typedef struct choice_cdf {
    uint16_t ends[CANDIDATE_COUNT]; /* cumulative; the escape ends at PROBABILITY_ONE */
    uint16_t rate;
} choice_cdf;

#endif
