/* One channel of a tile as wavelet subbands, and the transforms that lead there and back. */
#ifndef HIC_METHODS_OBJECT_WAVELET_SUBBANDS_H
#define HIC_METHODS_OBJECT_WAVELET_SUBBANDS_H

#include "methods/object_common/band_sets.h"
#include "methods/object_common/flags.h"
#include "methods/object_common/grid.h"

enum {
    HIC_WAVELET_LEVELS = 4,
    HIC_WAVELET_CELL = 1 << HIC_WAVELET_LEVELS, /* pixels along one mean of the last level */
    HIC_FRACTION_BITS = 6,                      /* of every value in the transform */
    HIC_GROUP_SHIFT = 2,
    HIC_GROUP_SIDE = 1 << HIC_GROUP_SHIFT
};

/* The direction in which a subband's details are differences. */
typedef enum hic_direction { HIC_ACROSS, HIC_DOWN, HIC_DIAGONAL, HIC_DIRECTIONS } hic_direction;

/* A group is a square of details that share a quantiser, or are all 0. */
typedef enum hic_group_kind { HIC_GROUP_EMPTY, HIC_GROUP_FINE, HIC_GROUP_COARSE } hic_group_kind;

typedef struct hic_subband {
    hic_grid details;
    hic_flags groups; /* here each flag is a hic_group_kind */
} hic_subband;

typedef struct hic_channel {
    /* means[0] is the full size, and each next one half of that. */
    hic_grid means[HIC_WAVELET_LEVELS + 1];
    /* subbands[n] and means[n + 1] together give means[n]. */
    hic_subband subbands[HIC_WAVELET_LEVELS][HIC_DIRECTIONS];
} hic_channel;

/*
 * Takes the memory for `level` and those above, with every group empty. The full
 * size is in whole cells. Returns false when out of memory.
 */
bool hic_channel_new(hic_channel *channel, uint32_t width, uint32_t height, unsigned level,
                     hic_arena *arena);

/* From means[0] to the subbands and the last means, and back as far as means[level]. */
void hic_channel_split(const hic_channel *channel, hic_cpu cpu);
void hic_channel_merge(const hic_channel *channel, unsigned level, hic_cpu cpu);

/* Red, green and blue to their mean and two differences, nearly at right angles; and back. */
void hic_split_colours(const hic_channel channels[HIC_COLOUR_BANDS]);
void hic_merge_colours(const hic_channel channels[HIC_COLOUR_BANDS], unsigned level);

#endif
