/* The samples of one row, in order. Writing and reading are one loop, so they cannot drift. */
#ifndef HIC_METHODS_BILEVEL_ROW_CODER_H
#define HIC_METHODS_BILEVEL_ROW_CODER_H

#include <string.h>

#include "entropy/arithmetic.h"
#include "methods/bilevel/level.h"

/* A correction moves by its sample's error, in the units of a chance, shifted by this. */
enum { LEARNING_SHIFT = 10 };

typedef struct sample_stream {
    const uint8_t *source; /* the row to write; not for reading */
    hic_arithmetic_writer writer;
    hic_arithmetic_reader reader;
} sample_stream;

/* A hash of the nearest known samples, and of the kind of position. */
static inline size_t context_at(const uint8_t *columns, size_t x, size_t step) {
    uint32_t window = 0;
    memcpy(&window, columns + x - 1, sizeof window);
    const uint32_t key = (window & 0x01330311) + (step == 2 ? 0x40 : (uint32_t)x << 31);
    return key * 0x9e3779b1U >> (32 - CONTEXT_BITS);
}

/*
 * Codes the positions from `i` on. Returns `count`; or stops at the number of a position after
 * which a line leaves the busy samples. `step` and `is_writing` are constants at each call.
 */
__attribute__((always_inline)) static inline size_t code_positions(const level_coder *coder,
                                                                   size_t i, size_t count,
                                                                   sample_stream *given,
                                                                   size_t step, bool is_writing) {
    /* Copies, as the store of a sample could otherwise change any of them. */
    sample_model *model = coder->model;
    const uint8_t *columns = coder->row.columns;
    uint8_t *samples = coder->row.samples;
    sample_stream stream = *given;
    for (; i < count; i++) {
        const size_t x = model->positions[i];
        const size_t output = *(samples + x - step) + (size_t)2 * *(samples + x - 2 * step);
        uint16_t *correction = &model->corrections[context_at(columns, x, step)].by_output[output];
        const uint16_t learnt = *correction;
        const uint16_t logit = model->predicted[i].by_output[output] + learnt;
        const uint32_t chance = model->chances[logit >> CHANCE_SHIFT];
        unsigned bit = 0;
        if (is_writing) {
            bit = stream.source[x];
            hic_put_bit_with_chance(&stream.writer, chance, bit);
        } else {
            bit = hic_get_foreseeable_bit(&stream.reader, chance);
        }
        samples[x] = (uint8_t)bit;
        const uint32_t error = (bit << 16) - chance;
        *correction =
            (uint16_t)(learnt + ((error + (1U << (LEARNING_SHIFT - 1))) >> LEARNING_SHIFT));
        if ((x + step < model->positions[i + 1]) & (bit ^ columns[x + step]))
            break;
    }
    *given = stream;
    return i;
}

/*
 * The row comes with guesses, inverted at the exceptions. Its busy samples are predicted all at
 * once, for any values of the two before each. Lines that leave them are followed one by one.
 */
__attribute__((always_inline)) static inline void code_row(const level_coder *coder,
                                                           sample_stream *stream, bool is_writing) {
    const size_t count = hic_bilevel_predict_row(coder);
    for (size_t i = 0; i < count;) {
        i = coder->row.rule.step == 1 ? code_positions(coder, i, count, stream, 1, is_writing)
                                      : code_positions(coder, i, count, stream, 2, is_writing);
        if (i < count)
            hic_bilevel_predict_next(coder, i);
    }
}

#endif
