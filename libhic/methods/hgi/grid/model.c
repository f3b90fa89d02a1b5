#include "methods/hgi/grid/model.h"

#include <string.h>

/* Two neighbours side by side, from `dx`, `dy` of the sample's own position in its plane. */
typedef struct pair {
    uint8_t bands_back, plane;
    int8_t dy, dx;
} pair;

/* Pairs are sorted by bands_back; counts[n] of them are used where n bands come before. */
typedef struct neighbourhood {
    uint8_t counts[3];
    pair pairs[HGI_MAX_PAIRS];
} neighbourhood;

/* The neighbours in one kind of grid, by plane. */
typedef struct tap_tables {
    neighbourhood prediction[HGI_PLANE_COUNT], scale[HGI_PLANE_COUNT];
    /* The two cells that a cell lies between. Their difference is its gradient. */
    pair nearest[HGI_PLANE_COUNT][2];
} tap_tables;

enum { C = HGI_COARSE, R = HGI_RIGHT, B = HGI_BELOW, D = HGI_DIAGONAL };
/* Added to a plane, P stands for its predictions. With its values they give its residuals. */
enum { V = HGI_VERTICAL, H = HGI_HORIZONTAL, X = HGI_CROSS, P = HGI_PLANE_COUNT };

/* clang-format off */
static const tap_tables taps_of_samples = {.prediction = {
    [R] = {{5, 8, 10}, {
        {0, C, 0, -1}, {0, C, 0, 1}, {0, C, -1, 0}, {0, C, 1, 0}, {0, R, -1, 0},
        {1, R, 0, 0}, {1, C, 0, 0}, {1, R, -1, 0},
        {2, R, 0, 0}, {2, C, 0, 0}}},
    [B] = {{7, 10, 12}, {
        {0, C, 0, 0}, {0, C, 1, 0}, {0, R, 0, -1}, {0, R, 1, -1}, {0, B, -1, -1}, {0, C, -1, 0},
        {0, C, 2, 0},
        {1, B, 0, 0}, {1, C, 0, 0}, {1, C, 1, 0},
        {2, B, 0, 0}, {2, C, 0, 0}}},
    [D] = {{7, 10, 12}, {
        {0, B, 0, -1}, {0, B, 0, 1}, {0, R, 0, 0}, {0, R, 1, 0}, {0, C, 0, 0}, {0, C, 1, 0},
        {0, D, -1, 0},
        {1, D, 0, 0}, {1, B, 0, 0}, {1, R, 0, 0},
        {2, D, 0, 0}, {2, B, 0, 0}}}},
.scale = {
    [R] = {{3, 4, 5}, {{0, C, 0, 0}, {0, R, -1, -1}, {0, R, -1, 1}, {1, R, 0, 0}, {2, R, 0, 0}}},
    [B] = {{3, 4, 5}, {{0, R, 0, -1}, {0, R, 1, -1}, {0, B, -1, 0}, {1, B, 0, 0}, {2, B, 0, 0}}},
    [D] = {{3, 4, 5}, {{0, B, 0, 0}, {0, R, 1, 0}, {0, D, -1, -1}, {1, D, 0, 0}, {2, D, 0, 0}}}},
.nearest = {
    [R] = {{0, C, 0, 0}, {0, C, 0, 1}},
    [B] = {{0, C, 0, 0}, {0, C, 1, 0}},
    [D] = {{0, B, 0, 0}, {0, B, 0, 1}}}};

static const tap_tables taps_of_means = {.prediction = {
    [V] = {{5, 7, 9}, {
        {0, C, 0, 0}, {0, C, -1, 0}, {0, C, 1, 0}, {0, C, 2, 0}, {0, V, -1, 0},
        {1, V, 0, 0}, {1, P + V, 0, 0},
        {2, V, 0, 0}, {2, P + V, 0, 0}}},
    [H] = {{5, 7, 9}, {
        {0, C, 0, -1}, {0, C, 0, 1}, {0, C, -1, -1}, {0, C, -1, 1}, {0, H, -1, -1},
        {1, H, 0, 0}, {1, P + H, 0, 0},
        {2, H, 0, 0}, {2, P + H, 0, 0}}},
    [X] = {{5, 7, 9}, {
        {0, V, 0, -1}, {0, V, 0, 1}, {0, H, -1, 0}, {0, H, 1, 0}, {0, X, -1, 0},
        {1, X, 0, 0}, {1, P + X, 0, 0},
        {2, X, 0, 0}, {2, P + X, 0, 0}}}},
.scale = {
    [V] = {{3, 4, 5}, {{0, C, 0, 0}, {0, V, -1, -1}, {0, V, -2, 0}, {1, V, 0, 0}, {2, V, 0, 0}}},
    [H] = {{3, 4, 5}, {{0, C, 0, 0}, {0, V, 0, -1}, {0, H, -1, 0}, {1, H, 0, 0}, {2, H, 0, 0}}},
    [X] = {{3, 4, 5}, {{0, V, 0, 0}, {0, H, 0, -1}, {0, X, -1, 0}, {1, X, 0, 0}, {2, X, 0, 0}}}},
.nearest = {
    [V] = {{0, C, -1, 0}, {0, C, 1, 0}},
    [H] = {{0, C, 0, -1}, {0, C, 0, 1}},
    [X] = {{0, V, 0, -1}, {0, V, 0, 1}}}};
/* clang-format on */

static const tap_tables *taps_at(hgi_plane_id id) {
    return id.level->grid->has_means ? &taps_of_means : &taps_of_samples;
}

static unsigned pair_count(const neighbourhood *taps, hgi_plane_id id) {
    return taps[id.plane].counts[HIC_MIN(id.band, 2)];
}

unsigned hic_hgi_tap_count(hgi_plane_id id) { return 2 * pair_count(taps_at(id)->prediction, id); }

unsigned hic_hgi_scale_tap_count(hgi_plane_id id) {
    return 2 * pair_count(taps_at(id)->scale, id) + 2;
}

unsigned hic_hgi_anchor_of(hgi_plane_id id, unsigned tap) {
    const neighbourhood *taps = &taps_at(id)->prediction[id.plane];
    const uint8_t *counts = taps->counts;
    if (id.level->grid->has_means && taps->pairs[tap / 2].plane != HGI_COARSE)
        return HGI_NO_ANCHOR;
    return 2 * (tap / 2 < counts[0] ? 0U : tap / 2 < counts[1] ? counts[0] : counts[1]);
}

void hic_hgi_change_weight(hgi_plane_id id, unsigned tap, int change, hgi_pass *pass) {
    const unsigned anchor = hic_hgi_anchor_of(id, tap);
    pass->weights[tap] = (int16_t)(pass->weights[tap] + change);
    if (anchor != HGI_NO_ANCHOR)
        pass->weights[anchor] = (int16_t)(pass->weights[anchor] - change);
}

/* Gives `weight` to the tap that lies at `neighbour`. */
static void weigh_neighbour(hgi_plane_id id, pair neighbour, int weight, hgi_pass *pass) {
    for (unsigned tap = 0; tap < hic_hgi_tap_count(id); tap++) {
        pair other = taps_at(id)->prediction[id.plane].pairs[tap / 2];
        other.dx = (int8_t)(other.dx + tap % 2);
        if (memcmp(&other, &neighbour, sizeof other) == 0)
            pass->weights[tap] = (int16_t)weight;
    }
}

enum { ONE = 1 << HGI_WEIGHT_BITS };

/* The mean of the two nearest samples, and what that mean misses in the band before. */
static void weigh_for_samples(hgi_plane_id id, hgi_pass *pass) {
    for (int end = 0; end < 2; end++) {
        pair neighbour = taps_of_samples.nearest[id.plane][end];
        weigh_neighbour(id, neighbour, ONE / 2, pass);
        neighbour.bands_back = 1;
        weigh_neighbour(id, neighbour, -ONE / 2, pass);
    }
}

/* The slope between the two nearest cells, and what the prediction missed in the band before. */
static void weigh_for_means(hgi_plane_id id, hgi_pass *pass) {
    weigh_neighbour(id, taps_of_means.nearest[id.plane][0], -ONE / 4, pass);
    weigh_neighbour(id, taps_of_means.nearest[id.plane][1], ONE / 4, pass);
    weigh_neighbour(id, (pair){1, (uint8_t)(P + id.plane), 0, 0}, -ONE, pass);
}

static hgi_pass first_pass(hgi_plane_id id) {
    hgi_pass pass = {.quantiser = {1, 1, 0}, .family = HGI_SHAPE_COUNT + HGI_FIRST_SHAPE};
    if (id.level->grid->has_means)
        weigh_for_means(id, &pass);
    else
        weigh_for_samples(id, &pass);
    weigh_neighbour(id, (pair){1, (uint8_t)id.plane, 0, 0}, ONE, &pass);
    const unsigned count = hic_hgi_scale_tap_count(id);
    memset(pass.scale_roots, 5, count - 2);
    memset(pass.scale_roots + count - 2, 16, 2);
    return pass;
}

hgi_band_passes *hic_hgi_first_passes(const hgi_grid *grid, hic_arena *arena) {
    const hgi_level level = {.grid = grid};
    hgi_band_passes *passes = hic_arena_take_zeroed(arena, grid->band_count, sizeof *passes);
    for (uint32_t band = 0; passes && band < grid->band_count; band++)
        for (unsigned plane = HGI_RIGHT; plane < HGI_PLANE_COUNT; plane++)
            passes[band][plane] = first_pass((hgi_plane_id){&level, band, plane});
    return passes;
}

static void lay_tracks(hgi_plane_id id, const pair *pairs, unsigned count, bool of_magnitudes,
                       hgi_track *tracks) {
    for (unsigned i = 0; i < count; i++) {
        const hgi_plane *plane =
            &id.level->planes[id.band - pairs[i].bands_back][pairs[i].plane % P];
        const int16_t *first = pairs[i].plane < P ? plane->values : plane->predictions;
        tracks[i] = (hgi_track){(of_magnitudes ? plane->magnitudes : first) + pairs[i].dx,
                                pairs[i].dy, plane->row_mask};
    }
}

static int16_t context_floor(uint32_t step, int context_bias) {
    const int context_of_sum_1 = HGI_CONTEXT_OF_SCALE_1 - 4 * HGI_SCALE_BITS + context_bias;
    return (int16_t)(hgi_log2(HIC_MAX(step, 1)) - 32 * context_of_sum_1);
}

void hic_hgi_start_filters(hgi_plane_id id, const hgi_pass *pass, hgi_filters *filters) {
    const tap_tables *taps = taps_at(id);
    const unsigned prediction_count = pair_count(taps->prediction, id);
    const unsigned scale_count = pair_count(taps->scale, id);
    filters->prediction = (hgi_filter){.weights = pass->weights, .pair_count = prediction_count};
    filters->scale = (hgi_scale_filter){
        .magnitudes = {.weights = filters->scale_weights, .pair_count = scale_count},
        .first_step = (int16_t)pass->quantiser.first,
        .first_floor = context_floor(pass->quantiser.first, pass->context_bias),
        .second_floor = context_floor(pass->quantiser.second, pass->context_bias)};
    for (unsigned tap = 0; tap < HGI_MAX_SCALE_TAPS; tap++)
        filters->scale_weights[tap] = (int16_t)(pass->scale_roots[tap] * pass->scale_roots[tap]);
    filters->level = id.level;
    lay_tracks(id, taps->prediction[id.plane].pairs, prediction_count, false,
               filters->prediction_tracks);
    lay_tracks(id, taps->scale[id.plane].pairs, scale_count, true, filters->scale_tracks);
    lay_tracks(id, taps->nearest[id.plane], 2, false, filters->gradient_tracks);
}

/* Past the bottom, the last row stands in. */
static void follow_tracks(const hgi_level *level, const hgi_track *tracks, size_t count, uint32_t x,
                          uint32_t y, const int16_t **rows) {
    const int32_t last_row = (int32_t)level->height - 1;
    const ptrdiff_t stride = (ptrdiff_t)level->stride;
    for (size_t i = 0; i < count; i++)
        rows[i] = tracks[i].first + x +
                  (HIC_MIN((int32_t)y + tracks[i].dy, last_row) & tracks[i].row_mask) * stride;
}

void hic_hgi_seek_prediction(hgi_filters *filters, uint32_t x, uint32_t y) {
    follow_tracks(filters->level, filters->prediction_tracks, filters->prediction.pair_count, x, y,
                  filters->prediction.rows);
}

void hic_hgi_seek_scale(hgi_filters *filters, uint32_t x, uint32_t y) {
    hgi_scale_filter *scale = &filters->scale;
    follow_tracks(filters->level, filters->scale_tracks, scale->magnitudes.pair_count, x, y,
                  scale->magnitudes.rows);
    follow_tracks(filters->level, filters->gradient_tracks, HIC_COUNT(scale->gradient_ends), x, y,
                  scale->gradient_ends);
}
