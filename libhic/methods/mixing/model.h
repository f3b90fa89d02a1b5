/* All that is learnt while a tile is coded, and the coding of one decision with it. */
#ifndef HIC_METHODS_MIXING_MODEL_H
#define HIC_METHODS_MIXING_MODEL_H

#include "methods/mixing/colours.h"
#include "methods/mixing/kernels.h"

enum { MIN_COUNTER_BITS = 12, MAX_COUNTER_BITS = 20, MAX_REFUSED = 8 };
enum { MAX_STREAK = 16, MAX_DIFFERENCE = 1024, CHANNEL_SUCCESSOR_BITS = 14, SHAPE_COUNT = 1 << 14 };

/* The colour that followed a hashed context, and how often in a row. */
typedef struct successor {
    uint32_t colour;
    uint16_t check, streak;
} successor;

typedef struct tile_model {
    hic_bit_coder bits;
    const mixing_kernels *kernels;
    colour_list list;
    bool is_grid; /* the 1/4 grid is being coded */
    network *net;
    uint32_t unlearnt_error;
    successor *successors;         /* with many colours: a quarter as many as counters */
    successor *channel_successors; /* without a list */
    hic_bit_model *shape_models;
    uint8_t magnitudes[768];                       /* the bit length of each number */
    uint8_t signed_magnitudes[2 * MAX_DIFFERENCE]; /* 0 to 7 upwards, 8 to 15 downwards */
} tile_model;

/* What is known of the pixel being coded. */
typedef struct pixel_context {
    const pixel_lines *lines;
    uint32_t x;
    neighbourhood around;
    uint32_t phase;                /* 4 (y mod 4) + x mod 4, and 0 throughout the grid */
    uint32_t pair_hash, four_hash; /* of W and N; of these, NW and NE */
    bool is_four_new;              /* no successor is known for those four */
    uint32_t usual;                /* N where W equals NW, else W */
    uint32_t outcomes;             /* of W, N and NE */
    uint64_t usual_matches;
    uint32_t likely; /* the colour that the longest known context offered */
    uint32_t refused[MAX_REFUSED], refused_count;
} pixel_context;

static inline uint32_t hash_of(uint32_t a, uint32_t b) {
    const uint32_t product = (a * COUNTER_FACTOR + b) * HASH_FACTOR;
    return product ^ product >> 15;
}

static inline successor *successor_at(const tile_model *model, uint32_t hash) {
    return &model->successors[hash >> (34 - model->net->counter_bits)];
}

/* 0 where the context is new. */
static inline uint32_t streak_of(const successor *slot, uint32_t hash) {
    return slot->check == (uint16_t)hash ? slot->streak : 0;
}

static inline void note_successor(successor *slot, uint32_t hash, uint32_t colour) {
    const uint32_t streak = streak_of(slot, hash);
    if (streak && slot->colour == colour)
        slot->streak = (uint16_t)HIC_MIN(streak + 1, (uint32_t)MAX_STREAK);
    else if (streak > 2)
        slot->streak = 2;
    else
        *slot = (successor){colour, (uint16_t)hash, 1};
}

/* The nearest pixel of the grid that comes later in the tile. */
static inline uint32_t next_grid_colour(const pixel_context *pixel) {
    const unsigned neighbour = pixel->phase < 4       ? GRID_RIGHT
                               : pixel->phase % 4 < 2 ? GRID_BELOW
                                                      : GRID_DIAGONAL;
    return pixel->around.colours[neighbour];
}

/* From 0, beside it, to 3. */
static inline uint32_t next_grid_distance(const pixel_context *pixel) {
    static const uint8_t distances[16] = {3, 3, 2, 0, 3, 3, 3, 3, 2, 2, 3, 2, 0, 1, 2, 1};
    return distances[pixel->phase];
}

/*
 * Small errors would round to nothing in 16-bit weights. They are saved up, and learnt as one
 * of this size, which also spares most decisions the work.
 */
enum { LEAST_ERROR = 1 << 14 };

/* In 1/32768. Faster rows would lose more of their training than they learn of the tile. */
enum { ROW_RATE = 80, OUTPUT_RATE = 224 };

static inline unsigned code_decision(tile_model *model, const decision *asked, unsigned bit) {
    activation active;
    network *net = model->net;
    const int32_t odds = model->kernels->predict(net, asked, &active) >> ODDS_SHIFT;
    const uint32_t chance = net->chances[ODDS_LIMIT + HIC_CLAMP(odds, -ODDS_LIMIT, ODDS_LIMIT - 1)];
    bit = hic_code_bit_with_chance(&model->bits, chance, bit);
    model->kernels->count(net, &active, bit);
    uint32_t error = bit ? 65536 - chance : chance;
    if (error < LEAST_ERROR) {
        model->unlearnt_error += error;
        if (model->unlearnt_error < LEAST_ERROR)
            return bit;
        model->unlearnt_error -= LEAST_ERROR;
        error = LEAST_ERROR;
    }
    const int sign = bit ? 1 : -1;
    model->kernels->learn(net, asked, &active, (int16_t)(sign * (int)(error * ROW_RATE >> 16)),
                          (int16_t)(sign * (int)(error * OUTPUT_RATE >> 16)));
    return bit;
}

#endif
