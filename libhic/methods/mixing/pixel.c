#include "methods/mixing/pixel.h"

#include <stdlib.h>

#include "methods/mixing/escape.h"

/* Successors are kept for the nearest 23, 12 and 4 neighbours. */
enum { ORDER_COUNT = 3, OFFER_COUNT = MAX_REFUSED - 1 };

/* Sets of neighbours: the nearest 4, 12 and 18, and the grid's three corners that come later. */
enum { NEAREST_4 = 0x1c80, NEAREST_12 = 0x3e3ec0, NEAREST_18 = 0x1c3e7fe0, LATER_CORNERS = 0x64 };

/* A chance of 7/8, as a hic_bit_model holds it. */
enum { SURE_BIAS = 3 << 21 };

typedef struct offers {
    uint32_t colours[OFFER_COUNT];
    uint32_t hashes[ORDER_COUNT];
    uint32_t confidences[ORDER_COUNT]; /* 0 for a new context, to 4 */
    uint32_t edges;
} offers;

static inline uint32_t bits_at(uint64_t mask, unsigned first, unsigned count) {
    return (uint32_t)(mask >> first) & ((1U << count) - 1);
}

static void offer_successors(const tile_model *model, pixel_context *pixel, offers *offered) {
    for (size_t order = ORDER_COUNT; order-- > 0;) {
        const successor *slot = successor_at(model, offered->hashes[order]);
        const uint32_t streak = streak_of(slot, offered->hashes[order]);
        offered->confidences[order] = HIC_MIN(streak, 3) + (streak == MAX_STREAK);
        offered->colours[order] = slot->colour;
        pixel->likely = streak ? slot->colour : pixel->likely;
    }
    pixel->is_four_new = !offered->confidences[2];
}

static void make_offers(const tile_model *model, pixel_context *pixel, offers *offered) {
    const uint32_t *colours = pixel->around.colours;
    pixel->pair_hash = hash_of(hash_of(colours[W], model->is_grid), colours[N]);
    pixel->four_hash = hash_of(hash_of(pixel->pair_hash, colours[NW]), colours[NE]);
    pixel->likely = colours[NN];
    pixel->is_four_new = false;
    offered->hashes[0] = hash_of(pixel->around.far_hash, model->is_grid);
    offered->hashes[1] = hash_of(pixel->around.near_hash, model->is_grid);
    offered->hashes[2] = pixel->four_hash;
    if (has_many_colours(&model->list))
        offer_successors(model, pixel, offered);
    offered->colours[ORDER_COUNT] = pixel->usual;
    offered->colours[ORDER_COUNT + 1] = colours[W] ^ colours[N] ^ pixel->usual;
    offered->colours[ORDER_COUNT + 2] = colours[NE];
    offered->colours[ORDER_COUNT + 3] = colours[NW];
    offered->edges = (colours[W] == colours[NW]) + 2U * (colours[N] == colours[NW]) +
                     4U * (colours[N] == colours[NE]) + 8U * (colours[W] == colours[WW]) +
                     16U * (colours[N] == colours[NN]);
}

/* Of the neighbours that have the colour. The grid's own pass has no grid to look at. */
static uint64_t matches_of(const tile_model *model, const pixel_context *pixel, uint32_t colour) {
    const uint64_t same = model->kernels->match(&pixel->around, colour);
    return model->is_grid ? (uint32_t)same : same;
}

/* Of the grid's cell. */
static inline uint32_t quarter_of(uint32_t phase) { return (phase >> 1 & 1) + (phase >> 2 & 2); }

static inline void add_shape(decision *asked, uint64_t same, uint32_t phase) {
    const uint32_t corners = bits_at(same, GRID_RIGHT, 1) + 2 * bits_at(same, GRID_BELOW, 2);
    const uint32_t beyond = bits_at(same, 35, 2) + 4 * bits_at(same, 39, 1);
    add_feature(asked, bits_at(same, W, 1) + 2 * bits_at(same, NWW, 5), 64);
    add_feature(asked, bits_at(same, NNWW, 5), 32);
    add_feature(asked, bits_at(same, NNWW + GROUP, 5), 32);
    add_feature(asked, bits_at(same, 3, 4), 16);
    add_feature(asked, bits_at(same, 8, 1) + 2 * bits_at(same, 14, 3) + 16 * bits_at(same, 22, 1),
                32);
    add_feature(asked, 8 * phase + corners, 128);
    add_feature(asked, 8 * quarter_of(phase) + beyond, 32);
}

/* From 0 to 8. */
static inline uint32_t support(const offers *offered, size_t order, uint32_t candidate) {
    const uint32_t confidence = offered->confidences[order];
    return confidence + 4 * (confidence && offered->colours[order] == candidate);
}

/* From 0 to 9. */
static inline uint32_t distance(const tile_model *model, uint32_t colour, int brightness) {
    return model->magnitudes[abs(brightness_of(colour) - brightness)];
}

static inline void add_blending(decision *asked, const tile_model *model,
                                const pixel_context *pixel, const offers *offered,
                                uint32_t candidate) {
    const uint32_t *colours = pixel->around.colours;
    const int w = brightness_of(colours[W]);
    const int n = brightness_of(colours[N]);
    const uint32_t from_next = distance(model, candidate, brightness_of(next_grid_colour(pixel)));
    add_feature(asked, 9 * support(offered, 0, candidate) + support(offered, 1, candidate), 81);
    add_feature(asked, 2 * support(offered, 2, candidate) + (pixel->refused_count > 0), 18);
    add_feature(asked, distance(model, candidate, w + n - brightness_of(colours[NW])), 10);
    add_feature(asked, distance(model, candidate, w) / 2 * 5 + distance(model, candidate, n) / 2,
                25);
    add_feature(asked, model->is_grid ? 20 : from_next / 2 * 4 + next_grid_distance(pixel), 21);
}

/* Contexts 0, 1, 2 and 7, and the variant. */
static inline void set_shape_contexts(decision *asked, const tile_model *model,
                                      const pixel_context *pixel, uint32_t candidate, uint64_t same,
                                      uint32_t stage) {
    const uint32_t before = (uint32_t)same;
    const uint32_t corners = (uint32_t)(same >> GRID_GROUP) & LATER_CORNERS;
    uint32_t *contexts = asked->contexts;
    contexts[0] = (before & NEAREST_12) + stage;
    contexts[1] = hash_of(before, stage + 8 * corners);
    contexts[2] = hash_of(contexts[0], corners + 256 * pixel->phase);
    contexts[7] = hash_of(candidate, (before & NEAREST_4) + corners + model->is_grid);
    asked->variant = hash_of(candidate, pixel->refused_count > 0) >> 20;
}

static inline void set_colour_contexts(decision *asked, const tile_model *model,
                                       const pixel_context *pixel, const offers *offered) {
    uint32_t *contexts = asked->contexts;
    contexts[3] = pixel->pair_hash;
    contexts[4] = pixel->is_four_new ? model->is_grid : pixel->four_hash;
    contexts[5] = offered->hashes[1];
    contexts[6] = offered->hashes[0];
    if (!has_many_colours(&model->list))
        return;
    /* A context met for the first time would only crowd others out of the cache. */
    if (!offered->confidences[1])
        contexts[5] = hash_of(pixel->around.colours[W], model->is_grid);
    if (!offered->confidences[0])
        contexts[6] = hash_of(pixel->around.colours[N], model->is_grid);
}

static inline uint32_t four_matches(const uint32_t *pixels, uint32_t colour) {
    return (pixels[0] == colour) + 2U * (pixels[1] == colour) + 4U * (pixels[2] == colour) +
           8U * (pixels[3] == colour);
}

static void add_outer_grid(decision *asked, const pixel_context *pixel) {
    const uint32_t column = pixel->x / 4;
    const uint32_t *top = pixel->lines->grid[0] + column;
    const uint32_t *below = pixel->lines->grid[1] + column;
    const uint32_t *further = pixel->lines->grid[2] + column;
    const uint32_t usual = pixel->usual;
    add_feature(asked, four_matches(further - 1, usual) + 16 * quarter_of(pixel->phase), 64);
    add_feature(asked,
                (below[-2] == usual) + 2U * (below[3] == usual) + 4U * (further[-2] == usual) +
                    8U * (further[3] == usual) + 16U * (top[3] == usual),
                32);
}

/* With two colours only shapes tell anything, so it looks further, to follow lines. */
static unsigned code_bilevel(tile_model *model, const pixel_context *pixel, unsigned is_usual) {
    static const int8_t far_positions[][2] = {{4, -3}, {4, 1}, {5, -3}, {5, 1}, {6, -3},
                                              {6, 1},  {1, 5}, {2, 5},  {1, -7}};
    const uint64_t same = pixel->usual_matches;
    const uint32_t before = (uint32_t)same;
    const uint32_t grid_key = (uint32_t)(same >> GRID_GROUP) + 256 * pixel->phase;
    decision asked;
    set_shape_contexts(&asked, model, pixel, pixel->usual, same, 3U * model->is_grid);
    start_decision(&asked, BILEVEL_ROWS, BILEVEL_OUTPUTS + model->is_grid);
    add_shape(&asked, same, pixel->phase);
    add_feature(&asked, pixel->outcomes, 64);
    add_feature(&asked, bits_at(same, 23, 2) + 4 * bits_at(same, 30, 2), 16);
    uint32_t further_up = 0;
#pragma GCC unroll 9
    for (size_t i = 0; i < HIC_COUNT(far_positions); i++) {
        const uint32_t *row = pixel->lines->rows[far_positions[i][0]];
        const uint32_t matches = four_matches(row + pixel->x + far_positions[i][1], pixel->usual);
        add_feature(&asked, matches, 16);
        further_up |= i < 4 ? matches << 4 * i : 0;
    }
    if (!model->is_grid)
        add_outer_grid(&asked, pixel);
    asked.contexts[3] = hash_of(before, grid_key);
    asked.contexts[4] = (before & NEAREST_18) + model->is_grid;
    asked.contexts[5] = hash_of(before & NEAREST_4, grid_key);
    asked.contexts[6] = hash_of(asked.contexts[1], further_up);
    return code_decision(model, &asked, is_usual);
}

static unsigned code_candidate(tile_model *model, const pixel_context *pixel, const offers *offered,
                               uint32_t number, unsigned is_right) {
    const uint32_t candidate = offered->colours[number];
    const uint32_t rank = HIC_MIN(pixel->refused_count, 2);
    const uint32_t stage = rank + 3U * model->is_grid;
    const uint64_t same =
        candidate == pixel->usual ? pixel->usual_matches : matches_of(model, pixel, candidate);
    decision asked;
    set_shape_contexts(&asked, model, pixel, candidate, same, stage);
    set_colour_contexts(&asked, model, pixel, offered);
    start_decision(&asked, CANDIDATE_ROWS, CANDIDATE_OUTPUTS + stage);
    add_shape(&asked, same, pixel->phase);
    add_feature(&asked, pixel->outcomes, 64);
    add_feature(&asked, 2 * model->list.size_class + model->is_grid, 10);
    add_feature(&asked, offered->edges, 32);
    add_feature(&asked, 3 * number + rank, 3 * OFFER_COUNT);
    if (has_many_colours(&model->list))
        add_blending(&asked, model, pixel, offered, candidate);
    return code_decision(model, &asked, is_right);
}

static bool is_refused(const pixel_context *pixel, uint32_t colour) {
    bool is_found = false;
    for (uint32_t i = 0; i < pixel->refused_count; i++)
        is_found |= pixel->refused[i] == colour;
    return is_found;
}

static outcome code_colour(tile_model *model, pixel_context *pixel, const offers *offered,
                           uint32_t *colour) {
    /* Where one listed colour is left, the escape finds it without a decision. */
    for (uint32_t i = has_many_colours(&model->list) ? 0 : ORDER_COUNT;
         i < OFFER_COUNT && pixel->refused_count + 1 != model->list.count; i++) {
        if ((i < ORDER_COUNT && !offered->confidences[i]) || is_refused(pixel, offered->colours[i]))
            continue;
        const uint32_t candidate = offered->colours[i];
        if (code_candidate(model, pixel, offered, i, *colour == candidate)) {
            const uint32_t *colours = pixel->around.colours;
            *colour = candidate;
            if (pixel->refused_count)
                return LATER_CANDIDATE;
            return candidate == colours[W] || candidate == colours[N] ? FIRST_CANDIDATE : REPEATED;
        }
        pixel->refused[pixel->refused_count++] = candidate;
    }
    *colour = hic_mixing_code_escape(model, pixel, *colour);
    return ESCAPED;
}

static void code_by_network(tile_model *model, pixel_context *pixel, uint32_t *colour,
                            uint8_t *outcome_here) {
    offers offered;
    make_offers(model, pixel, &offered);
    *outcome_here = (uint8_t)code_colour(model, pixel, &offered, colour);
    for (size_t order = 0; order < ORDER_COUNT && has_many_colours(&model->list); order++)
        note_successor(successor_at(model, offered.hashes[order]), offered.hashes[order], *colour);
}

static hic_bit_model *shape_model_of(const tile_model *model, const pixel_context *pixel) {
    const uint64_t same = pixel->usual_matches;
    const uint32_t doubt = model->is_grid ? 3
                           : next_grid_colour(pixel) == pixel->usual
                               ? 0
                               : 1U + (next_grid_distance(pixel) < 2);
    return &model->shape_models[bits_at(same, WW, 2) | bits_at(same, NWW, 5) << 2 |
                                bits_at(same, NNWW, 5) << 7 | doubt << 12];
}

void hic_mixing_code_pixel(tile_model *model, const pixel_lines *lines, uint32_t x, uint32_t y,
                           bool ends_run, uint8_t *outcomes) {
    uint32_t *colour = lines->rows[0] + x;
    uint8_t *outcome_here = outcomes + x;
    pixel_context pixel;
    pixel.lines = lines;
    pixel.x = x;
    pixel.phase = model->is_grid ? 0 : y % 4 * 4 + x % 4;
    if (!model->is_grid && pixel.phase == 0) {
        *colour = lines->grid[0][x / 4];
        outcome_here[0] = outcome_here[-1];
        return;
    }
    const uint32_t *above = lines->rows[1] + x;
    model->kernels->gather(lines, x, &pixel.around);
    pixel.usual = colour[-1] == above[-1] ? above[0] : colour[-1];
    pixel.usual_matches = matches_of(model, &pixel, pixel.usual);
    pixel.refused[0] = pixel.usual;
    pixel.refused_count = ends_run;
    pixel.outcomes = outcome_here[-1] + 4U * outcome_here[0] + 16U * outcome_here[1];
    if (is_bilevel(&model->list)) {
        const bool is_usual = !ends_run && code_bilevel(model, &pixel, *colour == pixel.usual);
        *colour = model->list.colours[(pixel.usual ^ !is_usual) & 1];
        *outcome_here = is_usual ? FIRST_CANDIDATE : ESCAPED;
        return;
    }

    /* A shape that nearly always leads to the usual colour needs no network. */
    hic_bit_model *shape = shape_model_of(model, &pixel);
    if (!ends_run && shape->bias > SURE_BIAS) {
        if (hic_code_bit(&model->bits, shape, *colour == pixel.usual)) {
            *colour = pixel.usual;
            *outcome_here = FIRST_CANDIDATE;
            return;
        }
        pixel.refused_count = 1;
    }
    const bool is_open = pixel.refused_count == 0;
    code_by_network(model, &pixel, colour, outcome_here);
    if (is_open)
        hic_adapt_bit(shape, *colour == pixel.usual);
}
