/*
 * Hierarchical grid interpolation proper (Gashnikov, Glumov and Sergeev): it codes
 * bands of 16-bit indices, from one root sample down to the full size. What an
 * index stands for is the business of mapping.h.
 *
 * A grid of means has the same levels, filters and stream. Its coarser level holds the
 * rounded means of 2 x 2 cells in place of the first of them, and it is lossless.
 */
#ifndef HIC_METHODS_HGI_GRID_GRID_H
#define HIC_METHODS_HGI_GRID_GRID_H

#include "methods/hgi/kernels/kernels.h"
#include "methods/method.h"

/* An object is known by square blocks of 2^HGI_BLOCK_LEVEL samples a side. */
enum { HGI_BLOCK_LEVEL = 3, HGI_MAX_STEP = INT16_MAX };

/* The patterns of one level's blocks, as in blocks.h. Rows end in zeros, up to two whole chunks. */
typedef struct hgi_patterns {
    const uint8_t *rows, *last_row;
    size_t stride; /* 0 where there are no holes, and all rows but the last are alike */
    uint32_t height;
} hgi_patterns;

static inline const uint8_t *hgi_pattern_row(const hgi_patterns *patterns, uint32_t y) {
    return y + 1 < patterns->height ? patterns->rows + y * patterns->stride : patterns->last_row;
}

/* One band of an image. Indices are held less 32768. Both arrays end in HIC_ROW_SLACK. */
typedef struct hgi_band {
    uint16_t top;         /* the highest index */
    const uint8_t *valid; /* 0 where a sample is not coded; or NULL */
    size_t valid_stride;
    const int16_t *indices; /* for the encoder: full-size rows with no gaps */

    /* In a grid of means, by level. */
    const hgi_patterns *patterns;
    const int16_t **levels; /* for the encoder: laid out as `indices`, which are the first */
} hgi_band;

/* Whether a difference in a block of this band may need more than 16 bits. */
static inline bool hgi_may_wrap(const hgi_band *band) { return band->top > INT16_MAX / 2; }

typedef struct hgi_grid {
    const hgi_kernels *kernels;
    uint32_t width, height;
    bool has_means;
    unsigned last_level; /* where decoding stops; without means, also the level of `valid` */
    uint32_t band_count;
    hgi_band *bands;
    const uint8_t *object_blocks; /* rows of 0 and 1 with no gaps; or NULL */
} hgi_grid;

/* Quantiser steps of one band, in indices. */
typedef struct hgi_steps {
    /* Under a bound on the error, the steps of the object and of the rest. */
    unsigned object, background;
    /* Or else, if not 0: a step that may be varied to get the least error for the bytes. */
    double mean;
} hgi_steps;

#endif
