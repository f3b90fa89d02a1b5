/* A bit plane as a Markov field: its guesses follow from how often neighbours differ. */
#ifndef HIC_METHODS_MRK_MARKOV_H
#define HIC_METHODS_MRK_MARKOV_H

#include <stdbool.h>

#include "methods/mrk/kernels.h"

/*
 * The transition matrices of eight planes in one direction. With the two states
 * equally likely a matrix is symmetric, and the share of flips is all of it.
 */
typedef struct hic_mrk_transitions {
    uint32_t pair_count;
    uint32_t flips[HIC_MRK_PLANES];
} hic_mrk_transitions;

/*
 * The likelier bit for each plane and neighbourhood; on a tie, the west neighbour's.
 * Without the corner, the north-west neighbour is taken to say nothing.
 */
hic_mrk_guesses hic_mrk_likeliest_bits(const hic_mrk_transitions *across,
                                       const hic_mrk_transitions *down, bool uses_corner);

#endif
