/* BILEVEL's hot loops. The portable and the vector tables give equal results. */
#ifndef HIC_METHODS_BILEVEL_KERNELS_H
#define HIC_METHODS_BILEVEL_KERNELS_H

#include "methods/bilevel/network.h"
#include "methods/method.h"
#include "methods/palette/kernels/plane.h"

/* In a level that has a coarser one, even columns give their top two bits to its samples. */
enum { NEAR_BIT = 4, FAR_BIT = 5 };

/* Which of a row's samples are new, and when one is flat. */
typedef struct row_rule {
    uint8_t step;     /* 1 for all, 2 for those in odd columns */
    uint8_t reach;    /* 1 or 2: the columns on each side that must agree with the guess */
    uint8_t masks[2]; /* in these bits, for even and odd columns */
} row_rule;

/* Kernels may touch a span before the start of each array, and a span after its last span. */
typedef struct row_state {
    uint8_t *columns; /* bit 0 is the sample above, which is the guess */
    uint8_t *samples; /* 0 or 1 */
    uint32_t width;
    row_rule rule;
} row_state;

/* In units of 1/256, modulo 2^16. */
typedef struct logits {
    uint16_t by_output[OUTPUT_COUNT];
} logits;

/* Samples are predicted this many at a time. */
enum { GROUP_SIZE = 4 };

typedef struct bilevel_kernels {
    /*
     * Shifts the samples into the columns, and puts guesses in their place; or where they are
     * not new, `near`. That and `far` are the next two rows of the coarser level, or both NULL.
     */
    void (*advance_row)(const row_state *row, const uint8_t *near, const uint8_t *far);
    /*
     * Both list new samples and return how many. The first takes those that equal their guess,
     * and are busy or follow a new sample that does not equal its own.
     */
    size_t (*list_busy)(const row_state *row, uint16_t *positions);
    /* The flat ones that differ from their guess, where the new sample before equals it. */
    size_t (*list_exceptions)(const row_state *row, uint16_t *positions);
    /*
     * `networks` are for even and for odd positions. The last group must be filled up with
     * positions in the row, and its results may be spoilt.
     */
    void (*predict)(const network *const networks[2], const uint8_t *columns,
                    const uint16_t *positions, size_t count, logits *predicted);
} bilevel_kernels;

extern const bilevel_kernels hic_bilevel_kernels_simd128, hic_bilevel_kernels_avx2;

const bilevel_kernels *hic_bilevel_kernels_for(hic_cpu cpu);

#endif
