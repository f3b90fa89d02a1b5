#include "methods/object_wavelet/details.h"

#include <stdlib.h>
#include <string.h>

/* Subbands that are coded earlier and show the same place. */
enum { PARENT, SIBLING, EARLIER_CHANNEL, RELATIVE_COUNT };

enum { ACTIVITY_CLASSES = 16, LARGEST_TRACE = 127, TRACE_FRAME = 2 };

typedef struct detail_models {
    hic_bit_model is_filled[4 << RELATIVE_COUNT];
    hic_bit_model is_coarse[4];
    hic_number_model numbers[ACTIVITY_CLASSES];
    hic_bit_model signs[HIC_DIRECTIONS][27];
} detail_models;

/* A subband with a copy of its details that is small, and framed with zeros, for contexts. */
typedef struct traced_subband {
    const hic_subband *subband;
    int8_t *trace;
    size_t stride;
    const struct traced_subband *relatives[RELATIVE_COUNT]; /* each may be NULL */
    hic_direction direction;
    detail_models *models;
} traced_subband;

static int8_t *trace_row(const traced_subband *traced, uint32_t y) {
    return traced->trace + (y + TRACE_FRAME) * traced->stride + TRACE_FRAME;
}

/* ---- Groups ---- */

static uint8_t relative_kind(const traced_subband *traced, int relative, uint32_t x, uint32_t y) {
    const int shift = relative == PARENT;
    if (!traced->relatives[relative])
        return HIC_GROUP_EMPTY;
    return hic_flags_row(&traced->relatives[relative]->subband->groups, y >> shift)[x >> shift];
}

/* Returns whether any group of the row is filled. */
static bool code_group_row(hic_bit_coder *coder, const traced_subband *traced, uint32_t y,
                           bool has_coarse) {
    const hic_flags *groups = &traced->subband->groups;
    uint8_t *kinds = hic_flags_row(groups, y);
    uint8_t row_kinds = 0;
    for (uint32_t x = 0; x < groups->width; x++) {
        const uint8_t near[] = {x ? kinds[x - 1] : HIC_GROUP_EMPTY,
                                y ? hic_flags_row(groups, y - 1)[x] : HIC_GROUP_EMPTY,
                                relative_kind(traced, PARENT, x, y),
                                relative_kind(traced, SIBLING, x, y),
                                relative_kind(traced, EARLIER_CHANNEL, x, y)};
        unsigned filled = 0, near_kinds = 0;
        for (size_t i = 0; i < HIC_COUNT(near); i++) {
            filled |= (near[i] != HIC_GROUP_EMPTY) << i;
            near_kinds |= near[i];
        }
        if (!hic_code_bit(coder, &traced->models->is_filled[filled], kinds[x] != HIC_GROUP_EMPTY))
            continue;
        const bool is_coarse =
            has_coarse && hic_code_bit(coder, &traced->models->is_coarse[near_kinds],
                                       kinds[x] == HIC_GROUP_COARSE);
        kinds[x] = is_coarse ? HIC_GROUP_COARSE : HIC_GROUP_FINE;
        row_kinds |= kinds[x];
    }
    return row_kinds;
}

/* ---- Details ---- */

/* What a row's contexts take from anywhere but the row itself; these loops are vectorised. */
typedef struct row_hints {
    uint16_t *activity;
    uint8_t *signs;
} row_hints;

static uint8_t size_of(int8_t trace) { return (uint8_t)(trace < 0 ? -trace : trace); }
static uint8_t sign_class(int32_t value) { return (value > 0) + 2 * (value < 0); }

static void gather_hints(const traced_subband *traced, uint32_t y, const row_hints *hints) {
    uint16_t *restrict activity = hints->activity;
    uint8_t *restrict signs = hints->signs;
    const size_t width = traced->subband->details.width;
    const int8_t *north = trace_row(traced, y) - traced->stride;
    const int8_t *far_north = north - traced->stride;
    for (ptrdiff_t x = 0; x < (ptrdiff_t)width; x++) {
        activity[x] = 3 * size_of(north[x]) + size_of(north[x - 1]) + size_of(north[x + 1]) +
                      size_of(far_north[x]);
        signs[x] = 3 * sign_class(north[x]);
    }
    if (traced->relatives[PARENT]) {
        const int8_t *parent = trace_row(traced->relatives[PARENT], y / 2);
        for (size_t x = 0; x < width / 2; x++) {
            activity[2 * x] += size_of(parent[x]);
            activity[2 * x + 1] += size_of(parent[x]);
        }
    }
    if (traced->relatives[SIBLING]) {
        const int8_t *sibling = trace_row(traced->relatives[SIBLING], y);
        for (size_t x = 0; x < width; x++)
            activity[x] += size_of(sibling[x]);
    }
    if (traced->relatives[EARLIER_CHANNEL]) {
        const int8_t *earlier = trace_row(traced->relatives[EARLIER_CHANNEL], y);
        for (size_t x = 0; x < width; x++) {
            activity[x] += size_of(earlier[x]);
            signs[x] += 9 * sign_class(earlier[x]);
        }
    }
}

/* Two classes for each doubling. */
static unsigned activity_class(uint32_t activity) {
    const uint32_t level = activity + 2;
    const unsigned dropped_bits = 30 - (unsigned)__builtin_clz(level);
    return HIC_MIN(2 * dropped_bits + (level >> dropped_bits) - 2, ACTIVITY_CLASSES - 1);
}

HIC_CODER_INLINE void code_row(hic_bit_coder *shared_coder, bool is_writing,
                               const traced_subband *traced, uint32_t y, const row_hints *hints) {
    /* A copy that no store can alias stays in registers. */
    hic_bit_coder coder = *shared_coder;
    coder.is_writing = is_writing;
    const hic_subband *subband = traced->subband;
    const uint8_t *kinds = hic_flags_row(&subband->groups, y >> HIC_GROUP_SHIFT);
    int32_t *row = hic_grid_row(&subband->details, y);
    int8_t *trace = trace_row(traced, y);
    hic_number_model *numbers = traced->models->numbers;
    hic_bit_model *signs = traced->models->signs[traced->direction];
    const size_t width = subband->details.width;
    for (size_t start = 0; start < width; start += HIC_GROUP_SIDE) {
        if (kinds[start >> HIC_GROUP_SHIFT] == HIC_GROUP_EMPTY)
            continue;
        for (size_t x = start; x < HIC_MIN(start + HIC_GROUP_SIDE, width); x++) {
            const int8_t *here = trace + x;
            const uint32_t activity =
                hints->activity[x] + 3 * size_of(here[-1]) + size_of(here[-2]);
            const int32_t number = hic_code_number(&coder, &numbers[activity_class(activity)],
                                                   &signs[hints->signs[x] + sign_class(here[-1])],
                                                   is_writing ? row[x] : 0);
            row[x] = number;
            trace[x] = (int8_t)HIC_CLAMP(number, -LARGEST_TRACE, LARGEST_TRACE);
        }
    }
    *shared_coder = coder;
}

static void code_subband(hic_bit_coder *coder, const traced_subband *traced, bool has_coarse,
                         const row_hints *hints) {
    const hic_grid *details = &traced->subband->details;
    bool is_filled = false;
    for (uint32_t y = 0; y < details->height; y++) {
        /* Past the end of the bytes every detail would read as the longest there is. */
        const bool has_run_out = !coder->is_writing && coder->reader.in->failed;
        if (y % HIC_GROUP_SIDE == 0)
            is_filled =
                !has_run_out && code_group_row(coder, traced, y >> HIC_GROUP_SHIFT, has_coarse);
        if (!coder->is_writing)
            memset(hic_grid_row(details, y), 0, details->width * sizeof(int32_t));
        if (!is_filled)
            continue;
        gather_hints(traced, y, hints);
        if (coder->is_writing)
            code_row(coder, true, traced, y, hints);
        else
            code_row(coder, false, traced, y, hints);
    }
}

/* ---- The order of subbands ---- */

typedef traced_subband traced_level[HIC_COLOUR_BANDS][HIC_DIRECTIONS];

static bool start_trace(traced_level *levels, unsigned level, uint32_t channel,
                        hic_direction direction, const hic_channel *channels, hic_arena *arena) {
    const hic_subband *subband = &channels[channel].subbands[level][direction];
    const size_t stride = subband->details.width + 2 * TRACE_FRAME;
    traced_subband *traced = &levels[level][channel][direction];
    *traced = (traced_subband){
        .subband = subband,
        .trace = hic_arena_take_zeroed(arena, stride, subband->details.height + TRACE_FRAME),
        .stride = stride,
        .relatives = {level + 1 < HIC_WAVELET_LEVELS ? &levels[level + 1][channel][direction]
                                                     : NULL,
                      direction ? traced - 1 : NULL,
                      channel ? &levels[level][channel - 1][direction] : NULL},
        .direction = direction};
    return traced->trace;
}

bool hic_code_channels(hic_bit_coder coders[HIC_SEGMENT_COUNT], const hic_channel *channels,
                       uint32_t count, unsigned last_level, bool has_coarse, hic_arena *arena) {
    const size_t widest = channels[0].subbands[last_level][0].details.width;
    const row_hints hints = {hic_arena_take(arena, widest, sizeof(uint16_t)),
                             hic_arena_take(arena, widest, 1)};
    detail_models *models = hic_arena_take_zeroed(arena, count, sizeof(detail_models));
    if (!hints.activity || !hints.signs || !models)
        return false;

    for (uint32_t channel = 0; channel < count; channel++)
        hic_code_grid(&coders[0], &channels[channel].means[HIC_WAVELET_LEVELS], NULL);
    traced_level levels[HIC_WAVELET_LEVELS];
    for (unsigned level = HIC_WAVELET_LEVELS; level-- > last_level;) {
        hic_bit_coder *coder = &coders[hic_segment_of(level)];
        for (uint32_t channel = 0; channel < count; channel++)
            for (hic_direction direction = 0; direction < HIC_DIRECTIONS; direction++) {
                if (!start_trace(levels, level, channel, direction, channels, arena))
                    return false;
                levels[level][channel][direction].models = &models[channel];
                code_subband(coder, &levels[level][channel][direction], has_coarse, &hints);
            }
    }
    return true;
}
