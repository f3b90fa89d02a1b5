/*
 * One block of coefficients, in both directions: where it ends in zigzag order, the AC
 * coefficients from there backward, the signs of its first row and column, and the DC.
 *
 * A picture is nearly continuous from block to block. The mismatch at an edge, for one frequency
 * along it, is the neighbour's value there less what this block's other coefficients give. It
 * predicts the one that is constant across the edge.
 */
#ifndef HIC_METHODS_JPEG_COEFFICIENTS_BLOCK_CODER_H
#define HIC_METHODS_JPEG_COEFFICIENTS_BLOCK_CODER_H

#include "methods/jpeg/coefficients/number_coder.h"

/* The basis functions at a block's edge are 1 and the root of 2. These are near twice that. */
enum { FLAT_AT_EDGE = 2, WAVE_AT_EDGE = 3 };

/* Magnitudes count up to this in contexts, and a DC is predicted up to that. */
enum { MAX_COUNTED = 1023, MAX_PREDICTED = 4095 };

/* A bit for each position of the first row and column, but the DC. */
#define EDGE_POSITIONS UINT64_C(0x01010101010101fe)

/* What a block's neighbours learn from it. */
typedef struct block_summary {
    /* Zeros follow, and the DC's position has the size of its residual. */
    alignas(32) uint16_t magnitudes[HIC_JPEG_AREA + 32];
    int16_t far_edges[EDGE_LANE_COUNT]; /* the bottom one, and the right one */
    unsigned end_span;
} block_summary;

typedef struct block_context {
    const uint16_t *steps;
    uint16_t inner_steps[HIC_JPEG_AREA]; /* 0 in the first row and column */
    int32_t reciprocals[HIC_JPEG_AREA];  /* 2^15 over each step */
    bool has_above, has_left;
    /* A neighbour outside the tile is replaced by another. */
    const block_summary *above, *left, *above_left, *above_right;
} block_context;

static inline unsigned find_end(const int16_t *block) {
    unsigned end = HIC_JPEG_AREA - 1;
    while (end && !block[hic_jpeg_zigzag[end]])
        end--;
    return end;
}

/* The zigzag index of the last AC coefficient that is not 0, or 0. */
CODER_INLINE unsigned code_end(jpeg_coder *coder, const block_context *context, unsigned end,
                               block_summary *own) {
    const unsigned expected = 3 * (context->above->end_span + context->left->end_span) +
                              context->above_left->end_span + context->above_right->end_span;
    unsigned span = 0;
    while (end >= end_spans[span + 1])
        span++;
    span = code_token(coder, &coder->model->end_span[(expected + 2) / 4], span);
    own->end_span = span;
    const unsigned offset =
        code_token(coder, &coder->model->end_offset[span], end - end_spans[span]);
    return HIC_MIN(end_spans[span] + offset, HIC_JPEG_AREA - 1U);
}

CODER_INLINE void sum_neighbours(const block_context *context, uint16_t *restrict sums) {
    const uint16_t *above = context->above->magnitudes;
    const uint16_t *left = context->left->magnitudes;
    const uint16_t *above_left = context->above_left->magnitudes;
    const uint16_t *above_right = context->above_right->magnitudes;
    for (int k = 0; k < HIC_JPEG_AREA; k++)
        sums[k] = (uint16_t)(3 * (above[k] + left[k]) + above_left[k] + above_right[k]);
}

/* Of the next higher frequencies. Past a row's end lie lower ones, which are still 0. */
CODER_INLINE unsigned sum_inner(const uint16_t *at) {
    return 3U * (at[1] + at[8]) + 2U * (at[2] + at[9] + at[16]) + at[3] + at[24];
}

/* Returns a bit at the coefficient's position unless it is 0. */
CODER_INLINE uint64_t code_ac(jpeg_coder *coder, distribution *tokens, unsigned least, unsigned k,
                              int16_t *block, block_summary *own) {
    unsigned magnitude = 0;
    const bool has_sign = !(EDGE_POSITIONS >> k & 1);
    const int value = code_number(coder, tokens, least, has_sign, block[k], &magnitude);
    if (coder->is_reading)
        block[k] = (int16_t)value;
    own->magnitudes[k] = (uint16_t)HIC_MIN(magnitude, (unsigned)MAX_COUNTED);
    return (uint64_t)(magnitude != 0) << k;
}

CODER_INLINE uint64_t code_all_ac(jpeg_coder *coder, unsigned end, const uint16_t *outer,
                                  int16_t *block, block_summary *own) {
    hic_jpeg_model *model = coder->model;
    unsigned k = hic_jpeg_zigzag[end];
    uint64_t nonzeros =
        code_ac(coder, &model->ac[level_of(model, outer[k])][END_CLASS], 1, k, block, own);
    for (unsigned index = end - 1; index > 0; index--) {
        k = hic_jpeg_zigzag[index];
        const unsigned inner = sum_inner(own->magnitudes + k);
        const unsigned balance =
            (4 * inner > outer[k]) + (inner > outer[k]) + (inner > 3U * outer[k]);
        const unsigned kind = 4 * ((index < 6) + (index < 21)) + balance;
        nonzeros |=
            code_ac(coder, &model->ac[level_of(model, inner + outer[k])][kind], 0, k, block, own);
    }
    return nonzeros;
}

/* The top and left edges of a block, and its bottom and right ones, as far as they are known. */
typedef struct block_edges {
    int16_t near[EDGE_LANE_COUNT];
    int16_t *far;
} block_edges;

CODER_INLINE void add_to_lane(block_edges *edges, unsigned lane, int near, int far) {
    edges->near[lane] = (int16_t)(edges->near[lane] + near);
    edges->far[lane] = (int16_t)(edges->far[lane] + far);
}

CODER_INLINE int mismatch_at(const block_summary *neighbour, const block_edges *edges,
                             unsigned lane) {
    return (int16_t)(neighbour->far_edges[lane] - edges->near[lane]);
}

/* Of a coefficient in the first row or column. */
CODER_INLINE void code_edge_sign(jpeg_coder *coder, const block_context *context, unsigned k,
                                 block_edges *edges, int16_t *block) {
    hic_jpeg_model *model = coder->model;
    const bool is_in_row = k < HIC_JPEG_SIDE;
    const unsigned lane = is_in_row ? k : HIC_JPEG_SIDE + k / HIC_JPEG_SIDE;
    const bool has_neighbour = is_in_row ? context->has_above : context->has_left;
    const int mismatch =
        has_neighbour * mismatch_at(is_in_row ? context->above : context->left, edges, lane);
    const int magnitude = abs(block[k]);
    const int ratio =
        (int)level_of(model, (unsigned)(abs(mismatch) * context->reciprocals[k]) >> 14) -
        (int)level_of(model, (unsigned)magnitude);
    uint16_t *chance = &model->sign_chances[(magnitude > 1) + (magnitude > 3)]
                                           [HIC_CLAMP((ratio + 4) >> 1, 0, RATIO_COUNT - 1)];
    const bool agrees = code_flag(coder, chance, (block[k] < 0) == (mismatch < 0));
    const int value = magnitude * (1 - 2 * (agrees == (mismatch < 0)));
    if (coder->is_reading)
        block[k] = (int16_t)value;

    const int scaled = (int16_t)(value * context->steps[k]);
    add_to_lane(edges, lane, 0, FLAT_AT_EDGE * scaled);
    add_to_lane(edges, is_in_row * HIC_JPEG_SIDE, WAVE_AT_EDGE * scaled,
                WAVE_AT_EDGE * scaled * (1 - 2 * (int)(lane % 2)));
}

CODER_INLINE void code_dc(jpeg_coder *coder, const block_context *context, unsigned outer,
                          block_edges *edges, int16_t *block, block_summary *own) {
    const int from_left = context->has_left ? mismatch_at(context->left, edges, HIC_JPEG_SIDE) : 0;
    const int top = context->has_above ? mismatch_at(context->above, edges, 0) : from_left;
    const int left = context->has_left ? from_left : top;
    const int64_t reciprocal = context->reciprocals[0];
    const int mean = (int)(((top + left) * reciprocal + (1 << 16)) >> 17);
    const int predicted = HIC_CLAMP(mean, -MAX_PREDICTED, MAX_PREDICTED);
    const unsigned spread = (unsigned)(abs(top - left) * reciprocal >> 14);
    const unsigned level = level_of(coder->model, spread + outer + sum_inner(own->magnitudes) / 2);
    unsigned size = 0;
    const int dc = predicted + code_number(coder, &coder->model->dc[level], 0, true,
                                           block[0] - predicted, &size);
    if (coder->is_reading)
        block[0] = (int16_t)dc;
    own->magnitudes[0] = (uint16_t)HIC_MIN(size, (unsigned)MAX_COUNTED);
    const int scaled = FLAT_AT_EDGE * dc * context->steps[0];
    add_to_lane(edges, 0, 0, scaled);
    add_to_lane(edges, HIC_JPEG_SIDE, 0, scaled);
}

/* For reading, the block starts as zeros. */
CODER_INLINE void code_block(jpeg_coder *coder, const block_context *context, int16_t *block,
                             block_summary *own) {
    uint16_t outer[HIC_JPEG_AREA];
    sum_neighbours(context, outer);
    memset(own->magnitudes, 0, HIC_JPEG_AREA * sizeof *own->magnitudes);
    const unsigned end = code_end(coder, context, coder->is_reading ? 0 : find_end(block), own);
    const uint64_t nonzeros = end ? code_all_ac(coder, end, outer, block, own) : 0;

    int16_t even[EDGE_LANE_COUNT];
    int16_t odd[EDGE_LANE_COUNT];
    sum_lanes(block, context->inner_steps, even, odd);
    block_edges edges;
    edges.far = own->far_edges;
    for (int lane = 0; lane < EDGE_LANE_COUNT; lane++) {
        edges.near[lane] = (int16_t)(WAVE_AT_EDGE * (even[lane] + odd[lane]));
        edges.far[lane] = (int16_t)(WAVE_AT_EDGE * (even[lane] - odd[lane]));
    }
    for (uint64_t rest = nonzeros & EDGE_POSITIONS; rest; rest &= rest - 1)
        code_edge_sign(coder, context, (unsigned)__builtin_ctzll(rest), &edges, block);
    code_dc(coder, context, outer[0], &edges, block, own);
}

#endif
