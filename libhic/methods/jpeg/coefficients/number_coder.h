/*
 * Tokens, flags and numbers. The writer and the reader run the same code, so they cannot drift
 * apart: each function returns its value, and is given it only when writing. Reading has no
 * branch that depends on the data, and two rANS states take turns so that their work overlaps.
 */
#ifndef HIC_METHODS_JPEG_COEFFICIENTS_NUMBER_CODER_H
#define HIC_METHODS_JPEG_COEFFICIENTS_NUMBER_CODER_H

#include <stdlib.h>

#include "entropy/bits.h"
#include "methods/jpeg/coefficients/primitives.h"

enum { LOWEST_STATE = 1 << 16 };

/* A block takes fewer tokens and flags than this, and fewer 16-bit words of either stream. */
enum { BLOCK_SLACK = 96 };

typedef struct interval {
    uint16_t start, size;
} interval;

typedef struct jpeg_coder {
    bool is_reading;
    hic_jpeg_model *model;

    /* rANS writes backward, so the intervals wait until all are known. */
    hic_bytes *intervals;
    interval *next_interval;
    hic_bit_writer plain_writer;

    /* Both streams are followed by BLOCK_SLACK words that can be read. */
    uint32_t state, other_state;
    const uint16_t *next_word, *words_end;
    const uint8_t *plain;
    uint64_t plain_position, plain_end; /* in bits */
} jpeg_coder;

/* Comes before each block. False where memory has run out, or the bytes. */
CODER_INLINE bool make_room(jpeg_coder *coder) {
    if (coder->is_reading)
        return coder->next_word <= coder->words_end && coder->plain_position <= coder->plain_end;
    hic_bytes *intervals = coder->intervals;
    if (coder->next_interval)
        intervals->nbytes = (size_t)((uint8_t *)coder->next_interval - intervals->data);
    coder->next_interval = (interval *)hic_bytes_reserve(intervals, BLOCK_SLACK * sizeof(interval));
    return coder->next_interval != NULL;
}

CODER_INLINE unsigned slot_of(const jpeg_coder *coder) { return coder->state % PROBABILITY_ONE; }

CODER_INLINE void pass_interval(jpeg_coder *coder, uint32_t start, uint32_t size) {
    if (!coder->is_reading) {
        *coder->next_interval++ = (interval){(uint16_t)start, (uint16_t)size};
        return;
    }
    const uint32_t state = size * (coder->state >> PROBABILITY_BITS) + slot_of(coder) - start;
    const unsigned is_low = state < LOWEST_STATE;
    coder->state = coder->other_state;
    coder->other_state = state << 16 * is_low | (*coder->next_word & -is_low);
    coder->next_word += is_low;
}

CODER_INLINE unsigned code_token(jpeg_coder *coder, distribution *tokens, unsigned token) {
    if (coder->is_reading)
        token = find_token(tokens, slot_of(coder));
    uint16_t bounds[2];
    memcpy(bounds, (const uint8_t *)tokens + token * sizeof *bounds, sizeof bounds);
    pass_interval(coder, bounds[0], bounds[1] - bounds[0]);
    const unsigned seen = tokens->seen;
    move_starts(tokens, coder->model->goals[token], coder->model->rates[seen]);
    tokens->seen = (uint16_t)(seen + (seen < MAX_SEEN));
    return token;
}

/* `chance` is that of true. The shifts keep it 63 away from either end. */
CODER_INLINE bool code_flag(jpeg_coder *coder, uint16_t *chance, bool flag) {
    const uint32_t split = *chance;
    if (coder->is_reading)
        flag = slot_of(coder) < split;
    const uint32_t if_false = (uint32_t)flag - 1;
    pass_interval(coder, split & if_false, split + ((PROBABILITY_ONE - 2 * split) & if_false));
    *chance =
        (uint16_t)(split + ((PROBABILITY_ONE - split) >> 6 & ~if_false) - (split >> 6 & if_false));
    return flag;
}

CODER_INLINE unsigned code_plain_bits(jpeg_coder *coder, unsigned value, unsigned count) {
    if (!coder->is_reading) {
        hic_put_bits(&coder->plain_writer, value & ((1U << count) - 1), count);
        return value & ((1U << count) - 1);
    }
    uint32_t word = 0;
    memcpy(&word, coder->plain + coder->plain_position / 8, sizeof word);
    value = word >> coder->plain_position % 8 & ((1U << count) - 1);
    coder->plain_position += count;
    return value;
}

static inline unsigned token_of(unsigned magnitude) {
    unsigned token = HIC_MIN(magnitude, 5U);
    while (token + 1 < TOKEN_COUNT && magnitude >= magnitude_tokens[token + 1].first)
        token++;
    return token;
}

/*
 * The magnitude, which is `least` or more, and then the sign if `has_sign`, else the value is
 * taken as positive. Also leaves the magnitude in *size.
 */
CODER_INLINE int code_number(jpeg_coder *coder, distribution *tokens, unsigned least, bool has_sign,
                             int value, unsigned *size) {
    const unsigned given = coder->is_reading ? 0 : (unsigned)abs(value) - least;
    const unsigned token = code_token(coder, tokens, coder->is_reading ? 0 : token_of(given));
    const token_range range = magnitude_tokens[token];
    const unsigned sign_count = has_sign & (token + least > 0);
    const unsigned bits =
        code_plain_bits(coder, (given - range.first) | (unsigned)(value < 0) << range.bit_count,
                        range.bit_count + sign_count);
    *size = least + range.first + (bits & ((1U << range.bit_count) - 1));
    const int is_negative = (int)(bits >> range.bit_count);
    return ((int)*size ^ -is_negative) + is_negative;
}

#endif
