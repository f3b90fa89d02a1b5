#include "methods/object_wavelet/quantiser.h"

#include <stdlib.h>
#include <string.h>

#include "methods/object_wavelet/kernels.h"

/* The background loses this many levels of detail, which leaves the means of 8 x 8 pixels. */
enum { BACKGROUND_LEVELS = 3 };

/*
 * A difference is predicted from the means on either side, so a mean reaches one position further.
 */
bool hic_find_reach(hic_reach *reach, const hic_flags *chosen, hic_arena *arena) {
    hic_flags positions = *chosen;
    for (unsigned level = 0; level < HIC_WAVELET_LEVELS; level++) {
        hic_flags *subbands = reach->subbands[level];
        hic_flags means;
        subbands[HIC_DIAGONAL] = positions;
        if (!hic_flags_copy(&positions, &subbands[HIC_ACROSS], arena) ||
            !hic_flags_grow(&subbands[HIC_ACROSS], false, true, arena) ||
            !hic_flags_copy(&positions, &subbands[HIC_DOWN], arena) ||
            !hic_flags_grow(&subbands[HIC_DOWN], true, false, arena) ||
            !hic_flags_copy(&positions, &means, arena) ||
            !hic_flags_grow(&means, true, true, arena) ||
            !hic_flags_reduce(&means, 1, &positions, arena))
            return false;
    }
    return true;
}

/*
 * Details are first measured in sixteenths of a step. Rounding leans towards 0, and
 * the more so the fewer neighbours are likely to be kept, because a lone detail costs
 * more bits than it repays. No choice depends on an earlier one, so two tiles that
 * both hold a detail choose alike.
 */
enum { PART_BITS = 4, ROUNDING = 6, LIKELY_PARTS = 10, LONE_PARTS = 16, PARTS_PER_NEIGHBOUR = 2 };

typedef struct subband_plan {
    int32_t fine_step, coarse_step;
    const hic_flags *shown, *object;
    bool has_background, weighs_neighbours;
} subband_plan;

static void measure_row(const hic_subband *subband, uint32_t y, const subband_plan *plan,
                        uint8_t *restrict is_likely) {
    int32_t *restrict row = hic_grid_row(&subband->details, y);
    const uint8_t *kinds = hic_flags_row(&subband->groups, y >> HIC_GROUP_SHIFT);
    const size_t width = subband->details.width;
    for (size_t x = 0, end = 0; x < width;) {
        const uint8_t kind = kinds[x >> HIC_GROUP_SHIFT];
        while (end < width && kinds[end >> HIC_GROUP_SHIFT] == kind)
            end = HIC_MIN(end + HIC_GROUP_SIDE, width);
        const float parts = (float)(1 << PART_BITS) /
                            (float)(kind == HIC_GROUP_COARSE ? plan->coarse_step : plan->fine_step);
        for (; x < end; x++) {
            row[x] = (int32_t)((float)row[x] * parts);
            is_likely[x] = abs(row[x]) >= LIKELY_PARTS;
        }
    }
}

/* `is_likely` has a frame, and points at the neighbour above and left of the row's start. */
static void round_row(const hic_subband *subband, uint32_t y, const subband_plan *plan,
                      const uint8_t *is_likely, uint8_t *restrict is_kept) {
    int32_t *restrict row = hic_grid_row(&subband->details, y);
    const size_t width = subband->details.width;
    const uint8_t *above = is_likely, *beside = above + width + 2, *below = beside + width + 2;
    const uint8_t *shown = hic_flags_row(plan->shown, y);
    const uint8_t *wanted =
        plan->has_background && !plan->coarse_step ? hic_flags_row(plan->object, y) : shown;
    const int32_t lone_parts = plan->weighs_neighbours ? LONE_PARTS : 0;
    for (size_t x = 0; x < width; x++) {
        const uint8_t neighbours = above[x] + above[x + 1] + above[x + 2] + beside[x] +
                                   beside[x + 2] + below[x] + below[x + 1] + below[x + 2];
        const int32_t parts = abs(row[x]);
        const int32_t is_worth = parts + neighbours * PARTS_PER_NEIGHBOUR >= lone_parts;
        const int32_t steps =
            ((parts + ROUNDING) >> PART_BITS) & -(is_worth & shown[x] & wanted[x]);
        row[x] = row[x] < 0 ? -steps : steps;
        is_kept[x] |= steps != 0;
    }
}

/* Empties the groups of one row that keep no detail, and clears `is_kept` for the next. */
static void empty_groups(const hic_flags *groups, uint32_t group_row, uint8_t *is_kept) {
    static const uint8_t none[HIC_GROUP_SIDE];
    uint8_t *kinds = hic_flags_row(groups, group_row);
    for (size_t x = 0; x < groups->width; x++)
        if (memcmp(is_kept + x * HIC_GROUP_SIDE, none, HIC_GROUP_SIDE) == 0)
            kinds[x] = HIC_GROUP_EMPTY;
    memset(is_kept, 0, (size_t)groups->width * HIC_GROUP_SIDE);
}

static bool quantise_subband(const hic_subband *subband, const subband_plan *plan,
                             hic_arena *arena) {
    const hic_flags *groups = &subband->groups;
    const uint32_t height = subband->details.height;
    hic_flags is_likely, is_fine = {0};
    uint8_t *is_kept = hic_arena_take_zeroed(arena, groups->width, HIC_GROUP_SIDE);
    const bool has_coarse = plan->has_background && plan->coarse_step;
    if (!is_kept || !hic_flags_new(&is_likely, subband->details.width + 2, height + 2, arena) ||
        (has_coarse && !hic_flags_reduce(plan->object, HIC_GROUP_SHIFT, &is_fine, arena)))
        return false;
    for (size_t at = 0; at < hic_flags_area(groups); at++)
        groups->values[at] = !has_coarse || is_fine.values[at] ? HIC_GROUP_FINE : HIC_GROUP_COARSE;

    for (uint32_t y = 0; y < height; y++)
        measure_row(subband, y, plan, hic_flags_row(&is_likely, y + 1) + 1);
    for (uint32_t y = 0; y < height; y++) {
        round_row(subband, y, plan, hic_flags_row(&is_likely, y), is_kept);
        if ((y + 1) % HIC_GROUP_SIDE == 0 || y + 1 == height)
            empty_groups(groups, y >> HIC_GROUP_SHIFT, is_kept);
    }
    return true;
}

bool hic_quantise(const hic_channel *channel, hic_channel_kind kind, hic_wavelet_steps steps,
                  const hic_reach *shown, const hic_reach *object, hic_arena *arena) {
    const hic_arena_mark mark = hic_arena_here(arena);
    for (unsigned level = 0; level < HIC_WAVELET_LEVELS; level++)
        for (hic_direction direction = 0; direction < HIC_DIRECTIONS; direction++) {
            const subband_plan plan = {
                .fine_step = detail_step(steps.fine, kind, level, direction),
                .coarse_step = steps.coarse ? detail_step(steps.coarse, kind, level, direction) : 0,
                .shown = &shown->subbands[level][direction],
                .object = object ? &object->subbands[level][direction] : NULL,
                .has_background = object && level < BACKGROUND_LEVELS,
                /* At the last level the margin is too narrow to hold the neighbours. */
                .weighs_neighbours = level + 1 < HIC_WAVELET_LEVELS};
            if (!quantise_subband(&channel->subbands[level][direction], &plan, arena))
                return false;
            hic_arena_rewind(arena, mark);
        }
    const hic_grid *means = &channel->means[HIC_WAVELET_LEVELS];
    for (size_t at = 0; at < (size_t)means->width * means->height; at++)
        means->values[at] = hic_divide_nearest(means->values[at], mean_step(steps.means, kind));
    return true;
}
