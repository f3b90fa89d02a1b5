/*
 * Interleaved rANS (Duda 2013; Giesen 2014) with up to 16 states.
 * Symbols come in runs, and symbol i of a run goes through state i mod count. One
 * set of states serves all of a tile's segments; only the words are split.
 */
#ifndef HIC_METHODS_PALETTE_MODEL_RANS_H
#define HIC_METHODS_PALETTE_MODEL_RANS_H

#include <string.h>

#include "base/bytes.h"
#include "base/work.h"

enum {
    MAX_STATES = 16,
    LOWEST_STATE = 1 << 16,
    /*
     * Probabilities are in units of 1/PROBABILITY_ONE. The coder doubles them, to use all 16 bits.
     */
    PROBABILITY_ONE = 1 << 15
};

/* A symbol's share of the 65,536 slots. */
typedef struct interval {
    uint16_t start, size;
} interval;

static inline interval interval_between(unsigned start, unsigned end) {
    return (interval){(uint16_t)(2 * start), (uint16_t)(2 * (end - start))};
}

/* Words are written downwards from `next`, above which MAX_STATES words must exist. */
typedef struct rans_writer {
    uint32_t states[MAX_STATES];
    uint16_t *next;
    unsigned count;
} rans_writer;

/* A state is kept as two halves, so that all of them fit in two vector registers. */
typedef struct rans_reader {
    uint16_t high[MAX_STATES], low[MAX_STATES];
    const uint16_t *next; /* stops one past `end`, from where MAX_STATES words can be read */
    const uint16_t *end;
    unsigned count;
} rans_reader;

rans_writer hic_palette_start_rans(unsigned count);
void hic_palette_put_states(hic_bytes *out, const rans_writer *writer);
hic_status hic_palette_get_states(hic_cursor *in, rans_reader *reader, hic_error *error);

/* Gives the reader all that is left of a segment. */
hic_status hic_palette_get_words(hic_cursor *in, rans_reader *reader, hic_work *work);

/* Holds once the last symbol of a sound tile is read. */
bool hic_palette_rans_is_finished(const rans_reader *reader);

#endif
