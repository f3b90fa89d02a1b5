/* Rare pixels that are coded together, a band at a time. */
#ifndef HIC_METHODS_PALETTE_RGB_BATCH_H
#define HIC_METHODS_PALETTE_RGB_BATCH_H

#include "methods/palette/kernels/kernels.h"

/* Bands take their turns in this order. Green leads: the others are guessed from it. */
enum { TURN_GREEN, TURN_RED, TURN_BLUE, TURN_ALPHA, TURN_COUNT };

static inline unsigned band_of_turn(unsigned turn) { return turn < TURN_BLUE ? 1 - turn : turn; }

/* A colour has its samples by turn, from the highest byte. So colours sort by their green. */
static inline unsigned shift_of_turn(unsigned turn) { return 8 * (TURN_COUNT - 1 - turn); }

/* A batch takes rows until it has this many pixels. A row has half a level's width at most. */
enum {
    FULL_BATCH_COUNT = 256,
    BATCH_CAPACITY = FULL_BATCH_COUNT + HIC_MAX_TILE_SIZE / 2 + 2 * SPAN
};

/* A token is two digits: the first has one set of probabilities, and the second one for each. */
enum { SIZE_COUNT = 8, NODE_COUNT = 1 + CHOICE_COUNT };
enum { CONTEXTS_PER_TURN = SIZE_COUNT * SIZE_COUNT * NODE_COUNT };
enum { DIGIT_CONTEXT_COUNT = TURN_COUNT * CONTEXTS_PER_TURN };

enum { SIDE_COUNT = 4, MAX_PLAIN_BITS = 6 };

/* Each array has an item for each pixel. Kernels work on whole spans of them. */
typedef struct rare_batch {
    uint32_t positions[BATCH_CAPACITY]; /* y << 16 | x */
    uint32_t neighbours[SIDE_COUNT][BATCH_CAPACITY];
    /* The neighbours with the nearest green on each side of the pixel's; or the nearest, twice. */
    uint32_t darker[BATCH_CAPACITY], lighter[BATCH_CAPACITY];
    uint32_t colours[BATCH_CAPACITY];
    uint16_t contexts[BATCH_CAPACITY];
    uint8_t weights[BATCH_CAPACITY]; /* of the lighter one, in units of 1/256 */
    uint8_t guesses[BATCH_CAPACITY];
    uint8_t digits[2][BATCH_CAPACITY];
    /* Numbered 0, -1, 1, -2, ... Before red, green's distance from the nearer end instead. */
    uint8_t errors[BATCH_CAPACITY];
    uint8_t samples[TURN_COUNT][BATCH_CAPACITY];
    size_t count;
} rare_batch;

/* An error is a token, for its two highest bits and their position, and then its plain bits. */
static inline unsigned plain_bit_count(unsigned token) { return HIC_MAX(token / 2, 1) - 1; }

#endif
