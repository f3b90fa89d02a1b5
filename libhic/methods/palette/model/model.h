/*
 * What the encoder and the decoder both learn as they go: how likely each choice
 * is in each context, and how likely each colour is after an escape.
 */
#ifndef HIC_METHODS_PALETTE_MODEL_MODEL_H
#define HIC_METHODS_PALETTE_MODEL_MODEL_H

#include "base/sizes.h"
#include "methods/palette/model/contexts.h"

/*
 * An escaped index is coded as its digits in base 4, highest first, so each digit is
 * a choice as well. The digits so far lead to a node of a tree, whose root is 0.
 */
typedef struct escape_model {
    choice_cdf *cdf;
    uint16_t colour_count, context_count;
    unsigned digit_count;
} escape_model;

/* The first node that `digit_count` digits lead to. */
static inline uint16_t first_node(unsigned digit_count) {
    return (uint16_t)(((1U << 2 * digit_count) - 1) / 3);
}

/*
 * For the digit that follows `depth` others, which make the number `prefix`. The hint is the
 * index of the rarer of the first two candidates.
 */
static inline uint16_t digit_context(escape_model model, unsigned depth, unsigned prefix,
                                     uint8_t hint) {
    return (uint16_t)((first_node(depth) + prefix) * model.colour_count + hint);
}

/*
 * Sets the probabilities for a level: built-in ones at the first and the last, else what was
 * learnt.
 */
void hic_palette_prepare_choices(choice_cdf cdf[CONTEXT_COUNT], unsigned level, bool is_first,
                                 bool is_dense);

/* Returns false when out of memory. */
bool hic_palette_new_escape_model(escape_model *model, unsigned colour_count, hic_arena *arena);

#endif
