#include "methods/hgi/model.h"

/* Two neighbours side by side, from `dx`, `dy` of the sample's own place in its plane. */
typedef struct pair {
    uint8_t bands_back, plane;
    int8_t dy, dx;
    bool is_residual;
} pair;

/* Pairs are sorted by bands_back; counts[n] of them are used where n bands come before. */
typedef struct neighbourhood {
    uint8_t counts[3];
    pair pairs[HGI_MAX_PAIRS];
} neighbourhood;

enum { C = HGI_COARSE, R = HGI_RIGHT, B = HGI_BELOW, D = HGI_DIAGONAL };

#define VALUES(bands_back, plane, dy, dx)                                                          \
    { bands_back, plane, dy, dx, false }
#define RESIDUALS(bands_back, plane, dy, dx)                                                       \
    { bands_back, plane, dy, dx, true }

/* clang-format off */
static const neighbourhood prediction_taps[HGI_PLANE_COUNT] = {
    [R] = {{8, 12, 13}, {
        VALUES(0, C, 0, -1), VALUES(0, C, 0, 1), VALUES(0, C, -1, -1), VALUES(0, C, -1, 1),
        VALUES(0, C, 1, 0), VALUES(0, R, -1, -1), VALUES(0, R, -1, 1), VALUES(0, R, -2, 0),
        RESIDUALS(1, R, 0, 0), VALUES(1, R, 0, -1), VALUES(1, C, 0, 0), VALUES(1, R, -1, 0),
        RESIDUALS(2, R, 0, 0)}},
    [B] = {{8, 12, 13}, {
        VALUES(0, C, 0, 0), VALUES(0, C, 1, 0), VALUES(0, R, 0, -1), VALUES(0, R, 1, -1),
        VALUES(0, B, -1, -1), VALUES(0, B, -1, 1), VALUES(0, C, -1, 0), VALUES(0, C, 2, 0),
        RESIDUALS(1, B, 0, 0), VALUES(1, B, 0, -1), VALUES(1, C, 0, 0), VALUES(1, C, 1, 0),
        RESIDUALS(2, B, 0, 0)}},
    [D] = {{8, 12, 13}, {
        VALUES(0, B, 0, -1), VALUES(0, B, 0, 1), VALUES(0, R, 0, -1), VALUES(0, R, 1, 0),
        VALUES(0, C, 0, 0), VALUES(0, C, 1, 0), VALUES(0, D, -1, 0), VALUES(0, B, -1, 0),
        RESIDUALS(1, D, 0, 0), VALUES(1, D, 0, -1), VALUES(1, B, 0, 0), VALUES(1, R, 0, 0),
        RESIDUALS(2, D, 0, 0)}}};

static const neighbourhood scale_taps[HGI_PLANE_COUNT] = {
    [R] = {{5, 7, 8}, {
        RESIDUALS(0, C, 0, 0), RESIDUALS(0, R, -1, -1), RESIDUALS(0, R, -1, 1),
        RESIDUALS(0, C, 1, 0), RESIDUALS(0, R, -2, 0),
        RESIDUALS(1, R, 0, -1), RESIDUALS(1, R, 0, 1), RESIDUALS(2, R, 0, 0)}},
    [B] = {{5, 7, 8}, {
        RESIDUALS(0, R, 0, -1), RESIDUALS(0, R, 1, -1), RESIDUALS(0, B, -1, -1),
        RESIDUALS(0, B, -1, 1), RESIDUALS(0, C, 1, 0),
        RESIDUALS(1, B, 0, -1), RESIDUALS(1, B, 0, 1), RESIDUALS(2, B, 0, 0)}},
    [D] = {{5, 7, 8}, {
        RESIDUALS(0, B, 0, 0), RESIDUALS(0, R, 0, -1), RESIDUALS(0, R, 1, 0),
        RESIDUALS(0, D, -1, -1), RESIDUALS(0, D, -1, 1),
        RESIDUALS(1, D, 0, -1), RESIDUALS(1, D, 0, 1), RESIDUALS(2, D, 0, 0)}}};

/* The first gradient runs between the two nearest samples. */
static const pair gradient_ends[HGI_PLANE_COUNT][HGI_GRADIENT_COUNT][2] = {
    [R] = {{VALUES(0, C, 0, 0), VALUES(0, C, 0, 1)}, {VALUES(0, R, -1, 0), VALUES(0, C, 0, 0)}},
    [B] = {{VALUES(0, C, 0, 0), VALUES(0, C, 1, 0)}, {VALUES(0, R, 0, 0), VALUES(0, R, 1, 0)}},
    [D] = {{VALUES(0, B, 0, 0), VALUES(0, B, 0, 1)}, {VALUES(0, R, 0, 0), VALUES(0, R, 1, 0)}}};
/* clang-format on */

static unsigned pair_count(const neighbourhood *taps, hgi_place place) {
    return taps[place.plane].counts[HIC_MIN(place.band, 2)];
}

unsigned hic_hgi_tap_count(hgi_place place) { return 2 * pair_count(prediction_taps, place); }

unsigned hic_hgi_scale_tap_count(hgi_place place) {
    return 2 * pair_count(scale_taps, place) + HGI_GRADIENT_COUNT + 1;
}

int hic_hgi_anchor_of(hgi_place place, unsigned tap) {
    const pair *pairs = prediction_taps[place.plane].pairs;
    if (pairs[tap / 2].is_residual)
        return HGI_NO_ANCHOR;
    int first = 0;
    while (pairs[first].is_residual || pairs[first].bands_back != pairs[tap / 2].bands_back)
        first++;
    return 2 * first;
}

void hic_hgi_change_weight(hgi_place place, unsigned tap, int change, hgi_pass *pass) {
    const int anchor = hic_hgi_anchor_of(place, tap);
    pass->weights[tap] = (int16_t)(pass->weights[tap] + change);
    if (anchor != HGI_NO_ANCHOR)
        pass->weights[anchor] = (int16_t)(pass->weights[anchor] - change);
}

/* Adds `weight` to the tap that lies at `neighbour`. */
static void weigh_neighbour(hgi_place place, pair neighbour, int weight, hgi_pass *pass) {
    for (unsigned tap = 0; tap < hic_hgi_tap_count(place); tap++) {
        pair other = prediction_taps[place.plane].pairs[tap / 2];
        other.dx = (int8_t)(other.dx + tap % 2);
        if (memcmp(&other, &neighbour, sizeof other) == 0)
            pass->weights[tap] = (int16_t)weight;
    }
}

/* The mean of the two nearest samples, with most of the residual of the band before. */
static hgi_pass first_pass(hgi_place place) {
    hgi_pass pass = {.quantiser = {1, 1, 0}, .family = HGI_SHAPE_COUNT + 1};
    for (int end = 0; end < 2; end++)
        weigh_neighbour(place, gradient_ends[place.plane][0][end], 512, &pass);
    weigh_neighbour(place, (pair)RESIDUALS(1, (uint8_t)place.plane, 0, 0), 128, &pass);
    const unsigned count = hic_hgi_scale_tap_count(place);
    memset(pass.scale_roots, 4, count);
    memset(pass.scale_roots + count - HGI_GRADIENT_COUNT - 1, 12, HGI_GRADIENT_COUNT + 1);
    return pass;
}

hgi_band_passes *hic_hgi_first_passes(const hgi_grid *grid, hic_arena *arena) {
    hgi_band_passes *passes = hic_arena_take_zeroed(arena, grid->band_count, sizeof *passes);
    for (uint32_t band = 0; passes && band < grid->band_count; band++)
        for (unsigned plane = HGI_RIGHT; plane < HGI_PLANE_COUNT; plane++)
            passes[band][plane] = first_pass((hgi_place){NULL, band, plane});
    return passes;
}

void hic_hgi_start_filters(hgi_place place, const hgi_pass *pass, hgi_filters *filters) {
    filters->prediction.weights = pass->weights;
    filters->prediction.pair_count = pair_count(prediction_taps, place);
    filters->scale.magnitudes.weights = filters->scale_weights;
    filters->scale.magnitudes.pair_count = pair_count(scale_taps, place);
    filters->scale.context_bias = pass->context_bias;
    for (unsigned tap = 0; tap < HGI_MAX_TAPS; tap++)
        filters->scale_weights[tap] = (int16_t)(pass->scale_roots[tap] * pass->scale_roots[tap]);
}

/* Past the top or bottom the nearest row stands in; for the plane being coded, the coarse one. */
static inline const int16_t *find_row(hgi_place place, uint32_t y, pair neighbour) {
    const hgi_level *level = place.level;
    const int32_t wanted = (int32_t)y + neighbour.dy;
    const bool is_unknown = wanted < 0 && neighbour.plane == place.plane;
    const hgi_plane *plane =
        &level
             ->planes[place.band - neighbour.bands_back][is_unknown ? HGI_COARSE : neighbour.plane];
    const uint32_t row = (uint32_t)HIC_CLAMP(wanted, 0, (int32_t)level->height - 1);
    return (neighbour.is_residual ? plane->residuals : plane->values) +
           hgi_row_offset(level, plane, row) + neighbour.dx;
}

void hic_hgi_aim_prediction(hgi_place place, uint32_t y, hgi_filters *filters) {
    for (unsigned i = 0; i < filters->prediction.pair_count; i++)
        filters->prediction.rows[i] = find_row(place, y, prediction_taps[place.plane].pairs[i]);
}

void hic_hgi_aim_scale(hgi_place place, uint32_t y, hgi_filters *filters) {
    hgi_scale_filter *scale = &filters->scale;
    for (unsigned i = 0; i < scale->magnitudes.pair_count; i++)
        scale->magnitudes.rows[i] = find_row(place, y, scale_taps[place.plane].pairs[i]);
    for (unsigned i = 0; i < HGI_GRADIENT_COUNT; i++)
        for (unsigned end = 0; end < 2; end++)
            scale->gradient_ends[i][end] = find_row(place, y, gradient_ends[place.plane][i][end]);
}
