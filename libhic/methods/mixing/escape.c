/*
 * An escape is found by halving: the list, which runs from dark to light, or else the range of
 * green, and then the other channels near a guess. Each step is judged by where several estimates
 * lie from its threshold.
 */
#include "methods/mixing/escape.h"

#include <stdlib.h>

enum { ESTIMATE_COUNT = 12, KEY_COUNT = COUNTER_COUNT, RECALL_TOLERANCE = 2 };

typedef struct search {
    uint32_t first_row, first_output;
    int estimates[ESTIMATE_COUNT];
    uint32_t keys[KEY_COUNT]; /* of the counters' contexts */
    uint32_t situation, spread;
} search;

static uint32_t signed_magnitude(const tile_model *model, int difference) {
    return model->signed_magnitudes[MAX_DIFFERENCE + difference];
}

/* Steps 0 to 7 halve a range of up to 2, 4, ... 256 values. These look near a guess. */
enum { EQUAL_STEP = 8, SIGN_STEP, UPWARD_STEP, DOWNWARD_STEP, STEP_COUNT };

/* `node` names the question among those that the search can ask. */
static unsigned code_step(tile_model *model, const search *sought, int threshold, uint32_t node,
                          uint32_t step, uint32_t detail, unsigned is_upper) {
    decision asked;
    start_decision(&asked, sought->first_row, sought->first_output + step);
    uint32_t offsets[ESTIMATE_COUNT];
#pragma GCC unroll 12
    for (size_t i = 0; i < ESTIMATE_COUNT; i++) {
        offsets[i] = signed_magnitude(model, sought->estimates[i] - threshold);
        add_feature(&asked, offsets[i], 16);
    }
    add_feature(&asked, sought->situation, 16);
    add_feature(&asked, sought->spread, 11);
    add_feature(&asked, 4 * step + detail, 4 * STEP_COUNT);
    asked.contexts[0] =
        sought->keys[0] + (step << 12 | offsets[0] << 8 | offsets[1] << 4 | offsets[2]);
    for (size_t i = 1; i < KEY_COUNT; i++)
        asked.contexts[i] = sought->keys[i] + (i < FIRST_WITH_VARIANT ? node : node / 16);
    asked.variant = node % 16;
    return code_decision(model, &asked, is_upper);
}

/* Numbers the nodes of a tree so that four levels share all but the low 4 bits. */
static uint32_t child_node(uint32_t node, unsigned is_upper) {
    const uint32_t child = 2 * (node % 16) + is_upper;
    return child < 16 ? node - node % 16 + child : 16 * (child - 15) + 1;
}

static void start_brightness(const tile_model *model, const pixel_context *pixel, search *sought) {
    const uint32_t *colours = pixel->around.colours;
    const int w = brightness_of(colours[W]);
    const int n = brightness_of(colours[N]);
    const int nw = brightness_of(colours[NW]);
    const int ne = brightness_of(colours[NE]);
    const int ww = brightness_of(colours[WW]);
    const int nn = brightness_of(colours[NN]);
    const int nne = brightness_of(colours[NNE]);
    const int next = brightness_of(next_grid_colour(pixel));
    const uint32_t coarse = (uint32_t)(w >> 4 | n >> 4 << 4 | nw >> 5 << 8 | ne >> 5 << 11);
    *sought = (search){
        .first_row = BRIGHTNESS_ROWS,
        .first_output = BRIGHTNESS_OUTPUTS,
        .estimates = {w + n - nw, w, n, ne, nw,
                      (6 * (w + n) + 2 * ne - 3 * nw - ww - 2 * nn + 4) >> 3, w + ne - n,
                      n + ne - nne, 2 * n - nn, 2 * w - ww, brightness_of(pixel->likely),
                      model->is_grid ? ww : next},
        .keys = {(uint32_t)model->is_grid << 16, 0,
                 model->is_grid ? hash_of(colours[NE], 1) : hash_of(next_grid_colour(pixel), 0),
                 hash_of(colours[W], model->is_grid), hash_of(colours[N], model->is_grid),
                 pixel->pair_hash,
                 pixel->is_four_new ? hash_of((uint32_t)(w + n - nw) >> 2, 2) : pixel->four_hash,
                 hash_of(coarse, model->is_grid)},
        .situation = (model->is_grid ? 4 : next_grid_distance(pixel)) +
                     5 * (model->list.count == 0 ? 2 : model->list.count > 32),
        .spread = model->magnitudes[abs(w - nw) + abs(n - nw) + abs(n - ne)]};
}

static uint32_t refused_between(const pixel_context *pixel, uint32_t low, uint32_t high) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < pixel->refused_count; i++)
        count += (pixel->refused[i] & 255) - low < high - low;
    return count;
}

static uint32_t code_listed(tile_model *model, const pixel_context *pixel, uint32_t index) {
    const uint32_t *colours = model->list.colours;
    search sought;
    start_brightness(model, pixel, &sought);
    uint32_t low = 0;
    uint32_t high = model->list.count;
    for (uint32_t node = 1; high - low > 1;) {
        const uint32_t middle = (low + high) / 2;
        const uint32_t refused_below = refused_between(pixel, low, middle);
        const uint32_t refused_above = refused_between(pixel, middle, high);
        bool is_upper = refused_below == middle - low;
        if (!is_upper && refused_above != high - middle) {
            const int threshold =
                (brightness_of(colours[middle - 1]) + brightness_of(colours[middle]) + 1) / 2;
            is_upper =
                code_step(model, &sought, threshold, node, model->magnitudes[high - low - 1] - 1U,
                          (refused_below > 0) + 2U * (refused_above > 0), index >= middle);
        }
        low = is_upper ? middle : low;
        high = is_upper ? high : middle;
        node = child_node(node, is_upper);
    }
    return colours[low];
}

static uint32_t code_byte(tile_model *model, const search *sought, int value) {
    uint32_t low = 0;
    for (uint32_t step = 8, node = 1; step-- > 0;) {
        const unsigned bit =
            code_step(model, sought, (int)(low + (1U << step)), node, step, 0, value >> step & 1);
        low += bit << step;
        node = child_node(node, bit);
    }
    return low;
}

static unsigned code_at_least(tile_model *model, const search *sought, uint32_t step,
                              uint32_t detail, int threshold, int value) {
    return code_step(model, sought, threshold, (uint32_t)threshold, step, detail,
                     value >= threshold);
}

/* Looks at the guess, then ever further from it, and halves the range that holds the value. */
static uint32_t code_byte_near(tile_model *model, const search *sought, uint32_t detail, int guess,
                               int value) {
    if (code_step(model, sought, guess, 256 + (uint32_t)guess, EQUAL_STEP, detail, value == guess))
        return (uint32_t)guess;
    const bool is_above = guess == 0 || (guess < 255 && code_at_least(model, sought, SIGN_STEP,
                                                                      detail, guess, value));
    int low = is_above ? guess + 1 : 0;
    int high = is_above ? 256 : guess;
    for (int reach = 1; reach < high - low; reach *= 2) {
        const int threshold = is_above ? low + reach : high - reach;
        const bool is_upper =
            code_at_least(model, sought, is_above ? UPWARD_STEP : DOWNWARD_STEP,
                          HIC_MIN(model->magnitudes[reach] - 1U, 3), threshold, value);
        *(is_upper ? &low : &high) = threshold;
        if (is_upper != is_above)
            break;
    }
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        const uint32_t step = model->magnitudes[high - low - 1] - 1U;
        *(code_at_least(model, sought, step, detail, middle, value) ? &low : &high) = middle;
    }
    return (uint32_t)low;
}

/* The channels of a colour that are coded so far, and the one that comes next. */
typedef struct partial_colour {
    uint32_t colour, mask;
    unsigned last_shift, shift, number;
} partial_colour;

static int distance_in(uint32_t mask, uint32_t a, uint32_t b) {
    a &= mask;
    b &= mask;
    return abs(channel_of(a, RED_SHIFT) - channel_of(b, RED_SHIFT)) +
           abs(channel_of(a, GREEN_SHIFT) - channel_of(b, GREEN_SHIFT)) +
           abs(channel_of(a, BLUE_SHIFT) - channel_of(b, BLUE_SHIFT));
}

/* The next channel, if it differs from that of `like` as the channel at `guide` does. */
static int shifted(const partial_colour *known, unsigned guide, uint32_t like) {
    return channel_of(like, known->shift) + channel_of(known->colour, guide) -
           channel_of(like, guide);
}

/* The next channel, if the colour lies on the line through `a` and `b`, as a blend does. */
static int blended(const partial_colour *known, uint32_t a, uint32_t b) {
    const int green_span = channel_of(b, GREEN_SHIFT) - channel_of(a, GREEN_SHIFT);
    const int last_span = channel_of(b, known->last_shift) - channel_of(a, known->last_shift);
    const unsigned guide = abs(last_span) > abs(green_span) ? known->last_shift : GREEN_SHIFT;
    const int span = guide == GREEN_SHIFT ? green_span : last_span;
    if (span == 0)
        return shifted(known, guide, a);
    const int rise = (channel_of(b, known->shift) - channel_of(a, known->shift)) *
                     (channel_of(known->colour, guide) - channel_of(a, guide));
    const int rounded = (2 * abs(rise) + abs(span)) / (2 * abs(span));
    return HIC_CLAMP(channel_of(a, known->shift) + ((rise < 0) == (span < 0) ? rounded : -rounded),
                     0, 255);
}

typedef struct nearby_colours {
    uint32_t darkest, lightest, closest;
} nearby_colours;

static nearby_colours find_nearby_colours(const pixel_context *pixel, const partial_colour *known) {
    static const uint8_t nearest[] = {W, N, NE, NW, WW, NN, NEE, NNE};
    const uint32_t first = pixel->around.colours[W];
    nearby_colours found = {first, first, first};
    int least_distance = INT32_MAX;
    for (size_t i = 0; i < HIC_COUNT(nearest); i++) {
        const uint32_t colour = pixel->around.colours[nearest[i]];
        const int green = channel_of(colour, GREEN_SHIFT);
        const int distance = distance_in(known->mask, colour, known->colour);
        found.darkest = green < channel_of(found.darkest, GREEN_SHIFT) ? colour : found.darkest;
        found.lightest = green > channel_of(found.lightest, GREEN_SHIFT) ? colour : found.lightest;
        found.closest = distance < least_distance ? colour : found.closest;
        least_distance = HIC_MIN(least_distance, distance);
    }
    return found;
}

static successor *channel_successor(const tile_model *model, uint32_t key) {
    return &model->channel_successors[key >> (32 - CHANNEL_SUCCESSOR_BITS)];
}

/* The value that last followed the key, or `otherwise`. */
static int recalled(const tile_model *model, uint32_t key, int otherwise) {
    const successor *slot = channel_successor(model, key);
    return streak_of(slot, key) ? (int)slot->colour : otherwise;
}

/* Returns the best estimate. Keys 2 and 3 of the search are also those of the successors. */
static int start_channel(const tile_model *model, const pixel_context *pixel,
                         const partial_colour *known, search *sought) {
    const uint32_t *colours = pixel->around.colours;
    const nearby_colours nearby = find_nearby_colours(pixel, known);
    const uint32_t key = hash_of(known->colour & known->mask, known->shift);
    const uint32_t light_key = hash_of(key, nearby.lightest);
    const uint32_t streak = streak_of(channel_successor(model, key), key);
    const bool is_light_known = streak_of(channel_successor(model, light_key), light_key) > 0;
    const unsigned last = known->last_shift;
    const int blend = blended(known, nearby.darkest, nearby.lightest);
    const int from_w = shifted(known, last, colours[W]);
    const int from_n = shifted(known, last, colours[N]);
    const int from_closest = shifted(known, last, nearby.closest);
    const uint32_t number = known->number;
    *sought = (search){
        .first_row = CHANNEL_ROWS,
        .first_output = CHANNEL_OUTPUTS,
        .estimates = {blend, from_closest, recalled(model, key, blend),
                      recalled(model, light_key, blend), blended(known, colours[W], colours[N]),
                      blended(known, nearby.closest, nearby.lightest),
                      blended(known, nearby.closest, nearby.darkest), from_w, from_n,
                      from_w + from_n - shifted(known, last, colours[NW]),
                      shifted(known, last, colours[NE]), channel_of(known->colour, last)},
        .keys = {number << 16, hash_of((uint32_t)blend, number), key, light_key,
                 hash_of(key + 1, nearby.darkest),
                 streak ? hash_of(key + 2, colours[W]) : hash_of((uint32_t)from_w, 8 + number),
                 hash_of((uint32_t)from_closest, 4 + number), hash_of(key + 4, nearby.closest)},
        .situation = (streak > 0) + 2U * is_light_known + 4U * model->is_grid + 8U * (streak > 1),
        .spread = model->magnitudes[distance_in(known->mask, nearby.closest, known->colour)]};
    if (is_light_known)
        return sought->estimates[3];
    return abs(sought->estimates[2] - blend) <= RECALL_TOLERANCE ? sought->estimates[2] : blend;
}

static uint32_t code_channel(tile_model *model, const pixel_context *pixel,
                             const partial_colour *known, uint32_t colour) {
    search sought;
    const int estimate = start_channel(model, pixel, known, &sought);
    const int guess = HIC_CLAMP(estimate, 0, 255);
    const uint32_t value =
        code_byte_near(model, &sought, known->number, guess, channel_of(colour, known->shift));
    for (size_t i = 2; i <= 3; i++)
        note_successor(channel_successor(model, sought.keys[i]), sought.keys[i], value);
    return value;
}

static uint32_t code_unlisted(tile_model *model, const pixel_context *pixel, uint32_t colour) {
    static const uint8_t later_shifts[] = {RED_SHIFT, BLUE_SHIFT, FOURTH_SHIFT};
    const unsigned varying = model->list.varying_bytes;
    partial_colour known = {model->list.fixed_colour, 255U << GREEN_SHIFT, GREEN_SHIFT, 0, 0};
    if (varying >> GREEN_SHIFT / 8 & 1) {
        search sought;
        start_brightness(model, pixel, &sought);
        known.colour |= code_byte(model, &sought, channel_of(colour, GREEN_SHIFT)) << GREEN_SHIFT;
    }
    for (; known.number < HIC_COUNT(later_shifts); known.number++) {
        known.shift = later_shifts[known.number];
        if (!(varying >> known.shift / 8 & 1))
            continue;
        known.colour |= code_channel(model, pixel, &known, colour) << known.shift;
        known.mask |= 255U << known.shift;
        known.last_shift = known.shift;
    }
    return known.colour;
}

uint32_t hic_mixing_code_escape(tile_model *model, const pixel_context *pixel, uint32_t colour) {
    return model->list.count ? code_listed(model, pixel, colour & 255)
                             : code_unlisted(model, pixel, colour);
}
