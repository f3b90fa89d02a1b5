/*
 * The steps of the coders that suit vectors. The coders are compiled once with those of
 * primitives_portable.h, and once more, in reader_vector.c, with vector twins.
 */
#ifndef HIC_METHODS_JPEG_COEFFICIENTS_PRIMITIVES_H
#define HIC_METHODS_JPEG_COEFFICIENTS_PRIMITIVES_H

#include "methods/jpeg/coefficients/model.h"
#include "methods/jpeg/tile.h"

/* Once all is inlined, the streams stay in registers and the other direction drops out. */
#define CODER_INLINE static inline __attribute__((always_inline))

/* A lane for each column of a block, and then one for each row. */
enum { EDGE_LANE_COUNT = 2 * HIC_JPEG_SIDE };

/* The last token that starts at `slot` or before. */
CODER_INLINE unsigned find_token(const distribution *tokens, unsigned slot);

/* Moves each start toward its goal by `rate`, in units of 2^-15, rounding to nearest. */
CODER_INLINE void move_starts(distribution *tokens, const int16_t *goals, int16_t rate);

/* Sums coefficient times step, modulo 2^16, over the even and the odd positions of each lane. */
CODER_INLINE void sum_lanes(const int16_t *block, const uint16_t *steps,
                            int16_t even[EDGE_LANE_COUNT], int16_t odd[EDGE_LANE_COUNT]);

#endif
