/*
 * Interleaved rANS (Duda 2013; Giesen 2014) with up to 16 states, the lanes.
 * Symbols come in runs, and symbol i of a run goes through lane i mod count. One
 * set of states serves all of a tile's segments; only the words are split.
 */
#ifndef HIC_PALETTE_LANES_H
#define HIC_PALETTE_LANES_H

#include <string.h>

#include "base/bytes.h"
#include "base/work.h"

enum {
    MAX_LANES = 16,
    LOWEST_STATE = 1 << 16,
    /* Probabilities are in units of 1/CERTAIN. The coder doubles them, to use all 16 bits. */
    CERTAIN = 1 << 15
};

/* A symbol's share of the 65,536 slots. */
typedef struct interval {
    uint16_t start, size;
} interval;

static inline interval interval_between(unsigned start, unsigned end) {
    return (interval){(uint16_t)(2 * start), (uint16_t)(2 * (end - start))};
}

/* Words are written downwards from `next`, above which MAX_LANES words must exist. */
typedef struct lane_writer {
    uint32_t states[MAX_LANES];
    uint16_t *next;
    unsigned count;
} lane_writer;

/* A state is kept as two halves, so that all the lanes fit in two vector registers. */
typedef struct lane_reader {
    uint16_t high[MAX_LANES], low[MAX_LANES];
    const uint16_t *next; /* stops one past `end`, from where MAX_LANES words can be read */
    const uint16_t *end;
    unsigned count;
} lane_reader;

lane_writer hic_palette_start_lanes(unsigned count);
void hic_palette_put_states(hic_bytes *out, const lane_writer *writer);
hic_status hic_palette_get_states(hic_cursor *in, lane_reader *reader, hic_error *error);

/* Gives the reader all that is left of a segment. */
hic_status hic_palette_get_words(hic_cursor *in, lane_reader *reader, hic_work *work);

/* Holds once the last symbol of a sound tile is read. */
bool hic_palette_lanes_are_spent(const lane_reader *reader);

#endif
