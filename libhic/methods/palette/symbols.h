/* A tile's runs of choices, kept until they are all known: rANS writes them last first. */
#ifndef HIC_METHODS_PALETTE_SYMBOLS_H
#define HIC_METHODS_PALETTE_SYMBOLS_H

#include "methods/palette/kernels/kernels.h"

typedef struct symbol_list {
    const coder_kernels *kernels;
    unsigned state_count;
    interval *intervals;
    uint32_t *run_lengths;
    size_t interval_count, run_count;
    size_t first_runs[HIC_SEGMENT_COUNT]; /* of each segment; the caller sets them */
} symbol_list;

/* Takes as many of the states as rANS has. Returns false when out of memory. */
bool hic_palette_new_symbols(symbol_list *list, size_t state_count, size_t symbol_capacity,
                             size_t run_capacity, hic_work *work);

void hic_palette_add_run(symbol_list *list, choice_run run);

/* Ends each segment with its words; the first has the states before them. */
hic_status hic_palette_put_symbols(const symbol_list *list, hic_bytes segments[HIC_SEGMENT_COUNT],
                                   hic_work *work);

#endif
