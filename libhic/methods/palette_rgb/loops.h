/* The kernels that are written once, for the compiler to vectorise in each file that has them. */
#ifndef HIC_METHODS_PALETTE_RGB_LOOPS_H
#define HIC_METHODS_PALETTE_RGB_LOOPS_H

#include <string.h>

#include "methods/palette_rgb/batch.h"

/* A count that is plainly a multiple of the vectors' length spares the loops a tail. */
static inline size_t padded_count(const rare_batch *batch) {
    return (batch->count + SPAN - 1) & ~(size_t)(SPAN - 1);
}

static inline uint8_t least_of(uint8_t a, uint8_t b) { return a < b ? a : b; }
static inline uint8_t most_of(uint8_t a, uint8_t b) { return a > b ? a : b; }
static inline uint8_t distance(uint8_t a, uint8_t b) { return most_of(a, b) - least_of(a, b); }
static inline uint8_t green_of(uint32_t colour) { return colour >> shift_of_turn(TURN_GREEN); }

/* The bit length, up to 7. Vectors can compare bytes, but not count their zeros. */
static inline uint8_t size_of(uint8_t value) {
    return (uint8_t)((value > 0) + (value > 1) + (value > 3) + (value > 7) + (value > 15) +
                     (value > 31) + (value > 63));
}

static inline uint16_t first_context(unsigned turn, uint8_t context) {
    return (uint16_t)(turn * CONTEXTS_PER_TURN + context * NODE_COUNT);
}

static inline void guess_green(rare_batch *batch) {
    const size_t count = padded_count(batch);
    for (size_t i = 0; i < count; i++) {
        const uint8_t a = green_of(batch->neighbours[0][i]);
        const uint8_t b = green_of(batch->neighbours[1][i]);
        const uint8_t c = green_of(batch->neighbours[2][i]);
        const uint8_t d = green_of(batch->neighbours[3][i]);
        const uint8_t lows[] = {least_of(a, b), least_of(c, d)};
        const uint8_t highs[] = {most_of(a, b), most_of(c, d)};
        const uint8_t range = most_of(highs[0], highs[1]) - least_of(lows[0], lows[1]);
        batch->guesses[i] = (most_of(lows[0], lows[1]) + least_of(highs[0], highs[1]) + 1) >> 1;
        batch->contexts[i] = first_context(TURN_GREEN, size_of(range >> 1));
    }
}

static inline void find_ends(rare_batch *batch) {
    const size_t count = padded_count(batch);
    for (size_t i = 0; i < count; i++) {
        const int32_t green = batch->samples[TURN_GREEN][i];
        /* Counted from the first lighter colour, and round, the lighter ones come first. */
        const uint32_t origin = (uint32_t)(green + 1) << shift_of_turn(TURN_GREEN);
        uint32_t first = UINT32_MAX;
        uint32_t last = 0;
        for (unsigned side = 0; side < SIDE_COUNT; side++) {
            first = HIC_MIN(first, batch->neighbours[side][i] - origin);
            last = HIC_MAX(last, batch->neighbours[side][i] - origin);
        }
        first += origin;
        last += origin;
        const uint32_t darker = (int32_t)(last >> 24) <= green ? last : first;
        const uint32_t lighter = (int32_t)(first >> 24) > green ? first : last;
        const int32_t low = (int32_t)(darker >> 24);
        const int32_t span = (int32_t)(lighter >> 24) - low;
        batch->darker[i] = darker;
        batch->lighter[i] = lighter;
        /* Numbers this small give the quotient of integers. With no span any weight will do. */
        batch->weights[i] =
            (uint8_t)(int32_t)((float)(256 * (green - low)) / (float)(span + (span == 0)));
    }
    for (size_t i = 0; i < count; i++) {
        const uint8_t green = batch->samples[TURN_GREEN][i];
        batch->errors[i] = least_of(distance(green, green_of(batch->darker[i])),
                                    distance(green, green_of(batch->lighter[i])));
    }
}

/* `turn` is a constant at each call. */
__attribute__((always_inline)) static inline void guess_from_ends(rare_batch *batch,
                                                                  unsigned turn) {
    const size_t count = padded_count(batch);
    const uint8_t follows_green = turn == TURN_ALPHA ? 0 : UINT8_MAX;
    for (size_t i = 0; i < count; i++) {
        const uint8_t low = (uint8_t)(batch->darker[i] >> shift_of_turn(turn));
        const uint8_t high = (uint8_t)(batch->lighter[i] >> shift_of_turn(turn));
        const uint8_t low_green = green_of(batch->darker[i]);
        const uint8_t span = green_of(batch->lighter[i]) - low_green;
        const uint8_t green = batch->samples[TURN_GREEN][i];
        const uint8_t if_no_line = span ? 0 : UINT8_MAX;

        const uint16_t sum = (uint16_t)(256 * low + (high - low) * batch->weights[i] + 128);
        const uint8_t moves = if_no_line & follows_green;
        const uint8_t up = (uint8_t)(most_of(green, low_green) - low_green) & moves;
        const uint8_t down = (uint8_t)(most_of(green, low_green) - green) & moves;
        const uint8_t raised = least_of(sum >> 8, (uint8_t)~up) + up;
        batch->guesses[i] = most_of(raised, down) - down;

        const uint8_t tilt = distance(high, (uint8_t)(low + (span & follows_green)));
        const uint8_t line = size_of(least_of(tilt, 63) | if_no_line);
        batch->contexts[i] = first_context(turn, SIZE_COUNT * size_of(batch->errors[i]) + line);
    }
}

static inline void guess(rare_batch *batch, unsigned turn) {
    if (turn == TURN_GREEN) {
        guess_green(batch);
    } else if (turn == TURN_RED) {
        find_ends(batch);
        guess_from_ends(batch, TURN_RED);
    } else if (turn == TURN_BLUE) {
        guess_from_ends(batch, TURN_BLUE);
    } else {
        guess_from_ends(batch, TURN_ALPHA);
    }
    end_contexts(batch->contexts, batch->count);
}

static inline void follow_first_digits(rare_batch *batch) {
    const size_t count = padded_count(batch);
    for (size_t i = 0; i < count; i++)
        batch->contexts[i] += 1 + batch->digits[0][i];
    end_contexts(batch->contexts, batch->count);
}

static inline void add_errors(rare_batch *batch, unsigned turn) {
    const size_t count = padded_count(batch);
    uint8_t *restrict samples = batch->samples[turn];
    for (size_t i = 0; i < count; i++) {
        const uint8_t error = batch->errors[i];
        samples[i] = batch->guesses[i] + (uint8_t)(error >> 1 ^ -(error & 1));
    }
}

/* Two tokens to each power of two. Vectors cannot shift each byte by its own count. */
static inline uint8_t token_of(uint8_t error) {
    uint8_t token = error > 0;
    for (unsigned shift = 0; shift <= MAX_PLAIN_BITS; shift++)
        token += (error >= (uint8_t)(2 << shift)) + (error >= (uint8_t)(3 << shift));
    return token;
}

static inline void make_digits(rare_batch *batch, unsigned turn) {
    const size_t count = padded_count(batch);
    const uint8_t *restrict samples = batch->samples[turn];
    for (size_t i = 0; i < count; i++) {
        const uint8_t difference = samples[i] - batch->guesses[i];
        const uint8_t error = (uint8_t)(2 * difference) ^ (difference > INT8_MAX ? UINT8_MAX : 0);
        const uint8_t token = token_of(error);
        batch->errors[i] = error;
        batch->digits[0][i] = token / CHOICE_COUNT;
        batch->digits[1][i] = token % CHOICE_COUNT;
    }
}

static inline void join_samples(rare_batch *batch) {
    const size_t count = padded_count(batch);
    for (size_t i = 0; i < count; i++) {
        uint32_t colour = 0;
        for (unsigned turn = 0; turn < TURN_COUNT; turn++)
            colour |= (uint32_t)batch->samples[turn][i] << shift_of_turn(turn);
        batch->colours[i] = colour;
    }
}

#endif
