/* The portable twins of primitives.h. */
#ifndef HIC_METHODS_JPEG_COEFFICIENTS_PRIMITIVES_PORTABLE_H
#define HIC_METHODS_JPEG_COEFFICIENTS_PRIMITIVES_PORTABLE_H

#include "methods/jpeg/coefficients/primitives.h"

CODER_INLINE unsigned find_token(const distribution *tokens, unsigned slot) {
    unsigned token = 0;
    for (unsigned half = TOKEN_COUNT / 2; half; half /= 2)
        token += tokens->starts[token + half] <= slot ? half : 0;
    return token;
}

/* The product is rounded from its high half, which is what 16-bit vector units offer. */
CODER_INLINE void move_starts(distribution *restrict tokens, const int16_t *restrict goals,
                              int16_t rate) {
    const int16_t fourfold = (int16_t)(4 * rate);
#pragma GCC unroll 1
    for (int i = 0; i < TOKEN_COUNT; i++) {
        const int16_t twice = (int16_t)((int16_t)(goals[i] - tokens->starts[i]) * fourfold >> 16);
        tokens->starts[i] = (uint16_t)(tokens->starts[i] + ((int16_t)(twice + 1) >> 1));
    }
}

CODER_INLINE void sum_lanes(const int16_t *block, const uint16_t *steps,
                            int16_t even[EDGE_LANE_COUNT], int16_t odd[EDGE_LANE_COUNT]) {
    uint16_t sums[2][EDGE_LANE_COUNT] = {{0}};
    for (int v = 0; v < HIC_JPEG_SIDE; v++)
        for (int u = 0; u < HIC_JPEG_SIDE; u++) {
            const int k = v * HIC_JPEG_SIDE + u;
            sums[v % 2][u] += (uint16_t)(block[k] * steps[k]);
            sums[u % 2][HIC_JPEG_SIDE + v] += (uint16_t)(block[k] * steps[k]);
        }
    for (int lane = 0; lane < EDGE_LANE_COUNT; lane++) {
        even[lane] = (int16_t)sums[0][lane];
        odd[lane] = (int16_t)sums[1][lane];
    }
}

#endif
