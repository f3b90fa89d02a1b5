/*
 * What the encoder and the decoder both learn as they go: how likely each choice
 * is in each context, and how likely each colour is after an escape.
 */
#ifndef HIC_PALETTE_MODEL_H
#define HIC_PALETTE_MODEL_H

#include "base/sizes.h"
#include "methods/palette/lanes.h"

/* A sample is one of three candidates, or an escape. */
enum { CANDIDATE_COUNT = 3, ESCAPE = CANDIDATE_COUNT };

/*
 * A context's low byte is the pattern of five neighbours, in base 3. Above it are
 * a bit for each of two more neighbours, and then the phase.
 */
enum {
    PHASE_COUNT = 3,
    PATTERN_COUNT = 243,
    CONTEXTS_PER_PHASE = 4 * 256,
    CONTEXT_COUNT = PHASE_COUNT * CONTEXTS_PER_PHASE,
    FLAT_CONTEXT = 0,  /* within a phase: all the neighbours agree */
    IDLE_CONTEXT = 255 /* no sample has it, so idle lanes may use it */
};

/* Learning rates, in units of 1/CERTAIN. They fall as 1/n does, down to these. */
enum { SLOWEST_CHOICE_RATE = CERTAIN / 48, SLOWEST_NIBBLE_RATE = CERTAIN / 128 };

typedef struct choice_odds {
    uint16_t ends[CANDIDATE_COUNT]; /* cumulative; the escape ends at CERTAIN */
    uint16_t rate;
} choice_odds;

enum { NIBBLE_VALUES = 16 };

/* Distributions of a symbol of four bits, one for each context. */
typedef struct nibble_odds {
    /* Cumulative from 0. One more row follows, so the last end always reads as 0. */
    uint16_t (*starts)[NIBBLE_VALUES];
    uint16_t *rates;
} nibble_odds;

/*
 * An escaped index is one nibble if it is below `direct_count`. Otherwise its first
 * nibble names a group of 16 indices, and a second picks among them.
 */
typedef struct escape_model {
    nibble_odds odds;
    unsigned colour_count, direct_count;
} escape_model;

static inline unsigned first_nibble(const escape_model *model, unsigned index) {
    const unsigned direct = model->direct_count;
    return index < direct ? index : direct + (index - direct) / NIBBLE_VALUES;
}

/* The lowest index whose first nibble is `nibble`, which is not direct. */
static inline unsigned group_start(const escape_model *model, unsigned nibble) {
    return model->direct_count + (nibble - model->direct_count) * NIBBLE_VALUES;
}

/* `hint` is an index, which is also the context of the first nibble. */
static inline uint16_t second_context(const escape_model *model, unsigned hint, unsigned nibble) {
    return (uint16_t)((nibble - model->direct_count + 1) * model->colour_count + hint);
}

/* Sets the odds for a level: built-in ones at the first and the last, else what was learnt. */
void hic_palette_prepare_choices(choice_odds odds[CONTEXT_COUNT], unsigned level, bool is_first,
                                 bool is_dense);

/* These return false when out of memory. */
bool hic_palette_new_nibble_odds(nibble_odds *odds, size_t context_count, hic_arena *arena);
bool hic_palette_new_escape_model(escape_model *model, unsigned colour_count, hic_arena *arena);

/* Makes the values below `value_count` equally likely in `count` contexts from `first`. */
void hic_palette_spread_nibbles(const nibble_odds *odds, size_t first, size_t count,
                                unsigned value_count, uint16_t rate);

static inline uint16_t slower_rate(unsigned rate, unsigned slowest) {
    return (uint16_t)HIC_MAX(rate - (rate * rate >> 15), slowest);
}

#endif
