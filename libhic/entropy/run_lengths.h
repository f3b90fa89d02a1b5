/*
 * An array of bits as the lengths of its runs, zeros and ones in turn. The bits
 * lie in 64-bit words, lowest first. The layout is in docs/format/entropy.md.
 */
#ifndef HIC_ENTROPY_RUN_LENGTHS_H
#define HIC_ENTROPY_RUN_LENGTHS_H

#include "entropy/bits.h"

static inline size_t hic_word_count(size_t bit_count) { return (bit_count + 63) / 64; }

/* What a first look at the bits finds. */
typedef struct hic_run_plan {
    unsigned low_nbits[2]; /* of a length, that are sent as they are: for zeros and for ones */
    uint64_t nbits;        /* of the whole code */
} hic_run_plan;

/* In all three, `count` is from 1 to 2^31. Bits past it are ignored, and come back as anything. */
hic_run_plan hic_plan_runs(const uint64_t *words, uint32_t count);
void hic_put_runs(hic_bit_writer *writer, const hic_run_plan *plan, const uint64_t *words,
                  uint32_t count);
/* False where a run passes the end. */
bool hic_get_runs(hic_bit_reader *reader, uint64_t *words, uint32_t count);

#endif
