/*
 * The probabilities of JPEG's numbers. A number is one of 16 tokens and some plain bits. Each
 * context has a distribution of the tokens, which starts from a formula and adapts.
 */
#ifndef HIC_METHODS_JPEG_COEFFICIENTS_MODEL_H
#define HIC_METHODS_JPEG_COEFFICIENTS_MODEL_H

#include <stdalign.h>

#include "base/sizes.h"

enum { TOKEN_COUNT = 16, PROBABILITY_BITS = 15, PROBABILITY_ONE = 1 << PROBABILITY_BITS };

/* A level is a logarithm with four steps to an octave. */
enum { MAX_LEVELLED = 4095, LEVEL_COUNT = 41 };

/* Contexts. A block's last coefficient has a class of its own, since it cannot be 0. */
enum { AC_CLASS_COUNT = 13, END_CLASS = 12, END_CONTEXT_COUNT = 31 };
enum { SIZE_CLASS_COUNT = 3, RATIO_COUNT = 12 };

/* A token stands for `first` and the numbers that its plain bits add. */
typedef struct token_range {
    uint16_t first, bit_count;
} token_range;

static const token_range magnitude_tokens[TOKEN_COUNT] = {
    {0, 0},  {1, 0},  {2, 0},  {3, 0},  {4, 0},  {5, 1},  {7, 1},   {9, 2},
    {13, 2}, {17, 3}, {25, 3}, {33, 4}, {49, 5}, {81, 6}, {145, 7}, {273, 13}};

/* A block's end is a token for the span between two of these, and one for the position in it. */
static const uint8_t end_spans[TOKEN_COUNT + 1] = {0,  1,  2,  3,  5,  6,  9,  12, 15,
                                                   20, 25, 30, 36, 43, 50, 57, 64};

/* Where each token starts, out of PROBABILITY_ONE. Every token has a share of 1 at least. */
typedef struct distribution {
    alignas(32) uint16_t starts[TOKEN_COUNT];
    uint16_t total; /* always PROBABILITY_ONE, where the last token ends */
    uint16_t seen;
} distribution;

/* A distribution moves by 1 / (seen + FIRST_DIVISOR) of the way to each token's goal. */
enum { FIRST_DIVISOR = 12, MAX_SEEN = 400, LOOSE_SEEN = 8 };

typedef struct hic_jpeg_model {
    distribution ac[LEVEL_COUNT][AC_CLASS_COUNT], dc[LEVEL_COUNT], rim[LEVEL_COUNT];
    distribution end_span[END_CONTEXT_COUNT], end_offset[TOKEN_COUNT];

    /* These three do not change. */
    alignas(32) int16_t goals[TOKEN_COUNT][TOKEN_COUNT];
    int16_t rates[MAX_SEEN + 1];
    uint8_t levels[MAX_LEVELLED + 1];

    uint16_t sign_chances[SIZE_CLASS_COUNT][RATIO_COUNT]; /* that the mismatch has the same sign */
} hic_jpeg_model;

void hic_jpeg_start_model(hic_jpeg_model *model);
/* Between components, so that the model soon follows what is different in it. */
void hic_jpeg_loosen_model(hic_jpeg_model *model);

static inline unsigned level_of(const hic_jpeg_model *model, unsigned value) {
    return model->levels[HIC_MIN(value, (unsigned)MAX_LEVELLED)];
}

#endif
