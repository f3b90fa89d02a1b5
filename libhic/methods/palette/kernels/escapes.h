/* Escaped indices as runs of digits. The loops take whole spans, so compilers vectorise them. */
#ifndef HIC_METHODS_PALETTE_KERNELS_ESCAPES_H
#define HIC_METHODS_PALETTE_KERNELS_ESCAPES_H

#include "methods/palette/kernels/kernels.h"

static inline size_t padded_count(const escape_runs *runs) {
    return hic_round_up(runs->count, SPAN);
}

static inline choice_run run_of_digits(const escape_runs *runs) {
    end_contexts(runs->contexts, runs->count);
    return (choice_run){.cdf = runs->model.cdf,
                        .contexts = runs->contexts,
                        .choices = runs->digits,
                        .count = runs->count,
                        .context_count = runs->model.context_count,
                        .adapts = runs->adapts};
}

/* Gives the digits that follow `depth` others, and their contexts. */
static inline void split_digits(escape_runs runs, unsigned depth, uint16_t *restrict contexts,
                                uint8_t *restrict digits) {
    const unsigned shift = 2 * (runs.model.digit_count - 1 - depth);
    for (size_t i = 0; i < padded_count(&runs); i++) {
        const uint8_t leading = runs.indices[i] >> shift;
        contexts[i] = digit_context(runs.model, depth, leading / CHOICE_COUNT, runs.hints[i]);
        digits[i] = leading % CHOICE_COUNT;
    }
}

static inline void start_indices(escape_runs runs, uint16_t *restrict contexts,
                                 uint8_t *restrict indices) {
    for (size_t i = 0; i < padded_count(&runs); i++) {
        indices[i] = 0;
        contexts[i] = digit_context(runs.model, 0, 0, runs.hints[i]);
    }
}

/*
 * Appends the digits that follow `depth` others, and gives the contexts of the next. Returns the
 * highest index.
 */
static inline uint8_t join_digits(escape_runs runs, unsigned depth, uint16_t *restrict contexts,
                                  uint8_t *restrict indices) {
    uint8_t highest = 0;
    for (size_t i = 0; i < padded_count(&runs); i++) {
        indices[i] = (uint8_t)(CHOICE_COUNT * indices[i] + runs.digits[i]);
        contexts[i] = digit_context(runs.model, depth + 1, indices[i], runs.hints[i]);
        highest = HIC_MAX(highest, indices[i]);
    }
    return highest;
}

/* read_escapes, by way of the same table's read_run. */
static inline bool read_runs_of_digits(const escape_runs *runs, rans_reader *reader,
                                       void (*read_run)(const choice_run *, rans_reader *)) {
    uint8_t highest = 0;
    start_indices(*runs, runs->contexts, runs->indices);
    for (unsigned depth = 0; depth < runs->model.digit_count; depth++) {
        const choice_run run = run_of_digits(runs);
        read_run(&run, reader);
        memset(runs->digits + runs->count, 0, SPAN);
        highest = join_digits(*runs, depth, runs->contexts, runs->indices);
    }
    return highest < runs->model.colour_count;
}

#endif
