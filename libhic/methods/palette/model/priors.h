/* The built-in probabilities. priors.c is written by scripts/train_palette.py. */
#ifndef HIC_METHODS_PALETTE_MODEL_PRIORS_H
#define HIC_METHODS_PALETTE_MODEL_PRIORS_H

#include "methods/palette/model/contexts.h"

enum { PRIOR_COUNT = 100 };
enum { PRIORS_FOR_FULL_SIZE, PRIORS_FOR_OVERVIEWS, PRIOR_KIND_COUNT };

extern const choice_cdf hic_palette_priors[PRIOR_COUNT];

/* Which prior a context starts from, by the kind and its high byte, then by its low byte. */
extern const uint8_t hic_palette_prior_of[PRIOR_KIND_COUNT * PATTERN_SET_COUNT][PATTERN_COUNT];

#endif
