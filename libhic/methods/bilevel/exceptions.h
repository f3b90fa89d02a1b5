/* The list of a level's exceptions: the samples that differ from a flat neighbourhood. */
#ifndef HIC_METHODS_BILEVEL_EXCEPTIONS_H
#define HIC_METHODS_BILEVEL_EXCEPTIONS_H

#include "base/work.h"
#include "entropy/arithmetic.h"
#include "methods/bilevel/kernels.h"

/*
 * A position counts the level's new samples before it. Lists rise, and end with the count of
 * all new samples.
 */
typedef struct exception_walk {
    const uint32_t *next;
    uint32_t row_start; /* the position of the next row's first new sample */
} exception_walk;

static inline uint32_t new_sample_count(unsigned level, uint32_t width, uint32_t height) {
    const uint32_t coarse_count = hic_level_side(width, 1) * hic_level_side(height, 1);
    return width * height - (level + 1 < HIC_SEGMENT_COUNT ? coarse_count : 0);
}

static inline void invert_exceptions(exception_walk *walk, const row_state *row) {
    const uint32_t step = row->rule.step;
    const uint32_t start = walk->row_start;
    for (walk->row_start += row->width / step; *walk->next < walk->row_start; walk->next++)
        row->samples[(*walk->next - start + 1) * step - 1] ^= 1;
}

void hic_bilevel_put_exceptions(hic_arithmetic_writer *writer, const uint32_t *positions,
                                uint32_t count);
hic_status hic_bilevel_get_exceptions(hic_arithmetic_reader *reader, uint32_t sample_count,
                                      const uint32_t **positions, hic_work *work);

#endif
