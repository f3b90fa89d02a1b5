/*
 * The model that encoder and decoder share. A pass codes one plane of one band at
 * one level, with two linear filters: one predicts a sample, and one the size of
 * its residual. A pass inherits its settings from the level before.
 */
#ifndef HIC_METHODS_HGI_GRID_MODEL_H
#define HIC_METHODS_HGI_GRID_MODEL_H

#include "methods/hgi/grid/level.h"

enum {
    HGI_MAX_TAPS = 2 * HGI_MAX_PAIRS,
    HGI_MAX_SCALE_PAIRS = 5,
    HGI_MAX_SCALE_TAPS = 2 * HGI_MAX_SCALE_PAIRS + 2,
    HGI_MAX_COARSENESS = 7, /* weights change in units of 2^coarseness */
    HGI_MAX_SCALE_ROOT = 181,
    HGI_FIRST_SHAPE = 1,
    HGI_MAX_CONTEXT_BIAS = 63
};

typedef struct hgi_pass {
    hgi_quantiser quantiser;
    int16_t weights[HGI_MAX_TAPS];
    uint8_t scale_roots[HGI_MAX_SCALE_TAPS]; /* the square roots of the scale's weights */
    unsigned family;
    int context_bias;
} hgi_pass;

/* A silent pass codes no symbol: each sample is its prediction. */
static inline bool hgi_is_silent(const hgi_pass *pass) {
    return pass->quantiser.first == 0 && pass->quantiser.second == 0;
}

/* A band's passes, by plane. The coarse plane has none. */
typedef hgi_pass hgi_band_passes[HGI_PLANE_COUNT];

/* What every band inherits at the first level; or NULL when out of memory. */
hgi_band_passes *hic_hgi_first_passes(const hgi_grid *grid, hic_arena *arena);

unsigned hic_hgi_tap_count(hgi_plane_id id);
/* The magnitudes, then the gradient, then the step. */
unsigned hic_hgi_scale_tap_count(hgi_plane_id id);

/*
 * The weights of one band's values keep their sum, so that a prediction does not
 * depend on the brightness. The first of them, their anchor, takes up any change.
 * A tap on a plane of differences needs no anchor.
 */
enum { HGI_NO_ANCHOR = HGI_MAX_TAPS };
unsigned hic_hgi_anchor_of(hgi_plane_id id, unsigned tap);
void hic_hgi_change_weight(hgi_plane_id id, unsigned tap, int change, hgi_pass *pass);

/* Where the rows of one neighbour lie. */
typedef struct hgi_track {
    const int16_t *first;
    int32_t dy, row_mask;
} hgi_track;

/* Both filters of a pass. They point into themselves and into the pass. */
typedef struct hgi_filters {
    hgi_filter prediction;
    hgi_scale_filter scale;
    int16_t scale_weights[HGI_MAX_SCALE_TAPS];

    const hgi_level *level;
    hgi_track prediction_tracks[HGI_MAX_PAIRS];
    hgi_track scale_tracks[HGI_MAX_SCALE_PAIRS];
    hgi_track gradient_tracks[2];
} hgi_filters;

void hic_hgi_start_filters(hgi_plane_id id, const hgi_pass *pass, hgi_filters *filters);
/* Both point a filter at the neighbours of the sample x, y of its plane. */
void hic_hgi_seek_prediction(hgi_filters *filters, uint32_t x, uint32_t y);
void hic_hgi_seek_scale(hgi_filters *filters, uint32_t x, uint32_t y);

#endif
