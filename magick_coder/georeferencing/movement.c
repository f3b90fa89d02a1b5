#include "georeferencing/movement.h"

#include <math.h>
#include <stdlib.h>

enum { CELL_SIDE = 16, SMALLEST_CELL_SIDE = 6, FILTER_RADIUS = 6 };

/* A rectangle of a picture, walked in any direction. */
typedef struct patch {
    const uint16_t *first;
    ptrdiff_t across, down;
    size_t width, height;
} patch;

static int value_at(patch part, size_t x, size_t y) {
    return part.first[(ptrdiff_t)x * part.across + (ptrdiff_t)y * part.down];
}

static patch patch_of(picture_pair pair, const uint16_t *luma) {
    return (patch){luma, 1, (ptrdiff_t)pair.width, pair.width, pair.height};
}

static inline int contrast_of(patch part) {
    int low = UINT16_MAX, high = 0;
    for (size_t y = 0; y < part.height; y++)
        for (size_t x = 0; x < part.width; x++) {
            low = value_at(part, x, y) < low ? value_at(part, x, y) : low;
            high = value_at(part, x, y) > high ? value_at(part, x, y) : high;
        }
    return high - low;
}

/* The size of Pearson's correlation, which brightness, contrast and negation leave alone. */
static inline double correlation(patch one, patch other) {
    uint64_t sums[5] = {0};
    for (size_t y = 0; y < one.height; y++)
        for (size_t x = 0; x < one.width; x++) {
            const uint32_t a = value_at(one, x, y), b = value_at(other, x, y);
            const uint32_t terms[] = {a, b, a * a, b * b, a * b};
            for (size_t i = 0; i < 5; i++)
                sums[i] += terms[i];
        }
    const double count = (double)(one.width * one.height), a = (double)sums[0], b = (double)sums[1];
    const double spread = (count * (double)sums[2] - a * a) * (count * (double)sums[3] - b * b);
    return spread > 0 ? fabs(count * (double)sums[4] - a * b) / sqrt(spread) : 0;
}

/* The best correlation with the original when that is mirrored or turned, in all seven ways. */
static double mirrored_correlation(picture_pair pair) {
    double best = 0;
    for (unsigned way = 1; way < (pair.width == pair.height ? 8u : 4u); way++) {
        const ptrdiff_t across = way & 1 ? -1 : 1;
        const ptrdiff_t down = (way & 2 ? -1 : 1) * (ptrdiff_t)pair.width;
        const size_t corner =
            (way & 1 ? pair.width - 1 : 0) + (way & 2 ? (pair.height - 1) * pair.width : 0);
        const patch mirrored = {pair.before + corner, way & 4 ? down : across,
                                way & 4 ? across : down, pair.width, pair.height};
        best = fmax(best, correlation(patch_of(pair, pair.after), mirrored));
    }
    return best;
}

/*
 * A filter gives equal results wherever the pixels within its radius are equal; a move does not,
 * even on a regular grid. Returns how often a neighbourhood of `from` came again, or -1 where
 * `to` then differed by more than the tolerance.
 */
static int64_t count_agreements(patch from, patch to, size_t radius, int tolerance) {
    const uint64_t down = UINT64_C(0x9e3779b97f4a7c15), across = UINT64_C(0xbf58476d1ce4e5b9);
    const size_t side = 2 * radius + 1;
    uint64_t down_power = 1, across_power = 1;
    for (size_t i = 0; i < side; i++, down_power *= down)
        across_power *= across;
    struct {
        uint64_t hash;
        int value; /* plus one */
    } *seen = calloc(UINT16_MAX + 1, sizeof *seen), *slot;
    uint64_t *columns = calloc(from.width, sizeof *columns);
    int64_t count = seen && columns ? 0 : -1;
    for (size_t y = 0; count >= 0 && y < from.height; y++)
        for (uint64_t x = 0, hash = 0; count >= 0 && x < from.width; x++) {
            columns[x] = columns[x] * down + value_at(from, x, y) -
                         (y >= side ? value_at(from, x, y - side) * down_power : 0);
            hash = hash * across + columns[x] - (x >= side ? columns[x - side] * across_power : 0);
            if (x + 1 < side || y + 1 < side)
                continue;
            const int value = value_at(to, x - radius, y - radius) + 1;
            slot = &seen[radius ? hash * down >> 48 : hash];
            if (slot->value && slot->hash == hash) {
                count = abs(slot->value - value) <= tolerance ? count + 1 : -1;
            } else {
                slot->hash = hash;
                slot->value = value;
            }
        }
    free(seen);
    free(columns);
    return count;
}

/* Of the cells that have detail. */
typedef struct cell_counts {
    size_t all, identical, proportional;
    size_t aligned;    /* they match better where they were than a pixel to any side */
    size_t doubtful;   /* they match worse there, or not at all */
    size_t misaligned; /* of those, the clear ones */
    size_t erased, added;
    size_t sharp;   /* they are mostly flat, and have no new edge, as a filter would make */
    size_t redrawn; /* they have a strong new edge */
} cell_counts;

typedef struct cell {
    size_t x, y, width, height;
} cell;

/* With a margin, as far as that leaves a pixel to each side. */
static patch cut_out(picture_pair pair, const uint16_t *luma, cell part, size_t margin) {
    const size_t left = part.x > margin ? part.x - margin : 1;
    const size_t top = part.y > margin ? part.y - margin : 1;
    const size_t right = part.x + part.width + margin, bottom = part.y + part.height + margin;
    return (patch){luma + top * pair.width + left, 1, (ptrdiff_t)pair.width,
                   (right < pair.width ? right : pair.width - 1) - left,
                   (bottom < pair.height ? bottom : pair.height - 1) - top};
}

static double correlation_aside(patch after, patch before) {
    double best = 0;
    for (ptrdiff_t i = 0; i < 9; i += i == 3 ? 2 : 1) {
        patch shifted = before;
        shifted.first += i % 3 - 1 + (i / 3 - 1) * before.down;
        best = fmax(best, correlation(after, shifted));
    }
    return best;
}

/*
 * How much better the cell matches a pixel to the side; 1 where it does not match at all.
 * A blur spreads detail from outside into a cell, so wider ones must say the same.
 */
static double lag_of(picture_pair pair, cell part) {
    double lag = 1;
    for (size_t margin = 0; margin <= FILTER_RADIUS && lag > 0; margin += 2) {
        const patch before = cut_out(pair, pair.before, part, margin);
        const patch after = cut_out(pair, pair.after, part, margin);
        const double here = correlation(after, before);
        lag = here > 0.25 ? fmin(lag, correlation_aside(after, before) - here) : lag;
    }
    return lag;
}

static void count_cell(picture_pair pair, cell part, int least_before, int least_after,
                       cell_counts *counts) {
    const patch before = cut_out(pair, pair.before, part, 0);
    const patch after = cut_out(pair, pair.after, part, 0);
    const int old_contrast = contrast_of(before), new_contrast = contrast_of(after);
    if (!old_contrast && !new_contrast)
        return;
    size_t changed = 0, even = 0, new_across = 0, new_down = 0, strong = 0;
    for (size_t y = 0; y < before.height; y++)
        for (size_t x = 0; x < before.width; x++) {
            const int old = value_at(before, x, y), now = value_at(after, x, y);
            changed += old != now;
            even += old == value_at(before, x + 1, y);
            const int across =
                old == value_at(before, x + 1, y) ? now - value_at(after, x + 1, y) : 0;
            const int down =
                old == value_at(before, x, y + 1) ? now - value_at(after, x, y + 1) : 0;
            new_across += across != 0;
            new_down += down != 0;
            strong += abs(across) > least_after / 4 || abs(down) > least_after / 4;
        }
    const double here = correlation(after, before);
    const bool is_aligned = here > 0.5 && here > correlation_aside(after, before) + 0.005;
    /* New colours can leave no correlation, but they add no edge. */
    const bool keeps_edges = 2 * even > before.width * before.height && !new_across && !new_down;
    counts->all++;
    counts->identical += !changed;
    counts->proportional += here > 0.9999;
    counts->aligned += is_aligned;
    const bool is_telling = old_contrast > least_before && new_contrast > least_after;
    const double lag = is_telling && !keeps_edges && !is_aligned ? lag_of(pair, part) : 0;
    counts->doubtful += lag > 0.005;
    counts->misaligned += lag > 0.05;
    counts->sharp += keeps_edges;
    counts->redrawn += strong > 0;
    counts->erased += !new_contrast;
    counts->added += !old_contrast && new_across && new_down;
}

/* Cells leave a pixel to each side, and the last ones overlap their neighbours. */
static cell_counts count_cells(picture_pair pair, int old_contrast, int new_contrast) {
    cell_counts counts = {0};
    if (pair.width < SMALLEST_CELL_SIDE + 2 || pair.height < SMALLEST_CELL_SIDE + 2)
        return counts;
    const size_t width = pair.width - 2 < CELL_SIDE ? pair.width - 2 : CELL_SIDE;
    const size_t height = pair.height - 2 < CELL_SIDE ? pair.height - 2 : CELL_SIDE;
    const size_t last_x = pair.width - 1 - width, last_y = pair.height - 1 - height;
    for (size_t y = 1; y < last_y + height; y += height)
        for (size_t x = 1; x < last_x + width; x += width) {
            const cell part = {x < last_x ? x : last_x, y < last_y ? y : last_y, width, height};
            count_cell(pair, part, old_contrast / 8, new_contrast / 8, &counts);
        }
    return counts;
}

/* Whether each old colour has become one new colour. That says nothing where few are repeated. */
static bool is_recoloured(patch before, patch after) {
    enum { ROUNDING = 16 };
    const int64_t count = count_agreements(before, after, 0, ROUNDING);
    return count >= (int64_t)(after.width * after.height / 2);
}

bool proves_unmoved(picture_pair pair, bool is_crop) {
    const patch before = patch_of(pair, pair.before), after = patch_of(pair, pair.after);
    const int old_contrast = contrast_of(before), new_contrast = contrast_of(after);
    const bool has_new_colours = is_recoloured(before, after);
    /* A tile may be blank, or hold one line; its offset is the evidence. */
    if (is_crop && has_new_colours && (new_contrast || !old_contrast))
        return true;
    const cell_counts cells = count_cells(pair, old_contrast, new_contrast);
    if (cells.aligned <= 4 * cells.doubtful ||
        correlation(after, before) < mirrored_correlation(pair) + 1e-9)
        return false;
    if (has_new_colours || cells.identical == cells.all)
        return true;
    /* Only a filter, which changes most cells, may spread detail or mislead the test. */
    const size_t most = cells.all - cells.all / 8;
    const bool is_filtered = cells.proportional < most && cells.sharp < most;
    if (cells.identical >= most ||
        (is_filtered ? cells.misaligned > cells.aligned / 32 : cells.misaligned || cells.redrawn))
        return false;
    /* Where the original repeats itself, a feature that has gone may have been moved out. */
    const int64_t repeats = count_agreements(before, after, FILTER_RADIUS, new_contrast / 128);
    return repeats >= 0 && (repeats < (int64_t)(pair.width * pair.height / 16) ||
                            count_agreements(after, before, FILTER_RADIUS, old_contrast / 4) >= 0);
}

bool shows_movement(picture_pair pair) {
    const patch before = patch_of(pair, pair.before), after = patch_of(pair, pair.after);
    if (is_recoloured(before, after))
        return false;
    const cell_counts cells = count_cells(pair, contrast_of(before), contrast_of(after));
    const size_t displaced = cells.erased < cells.added ? cells.erased : cells.added;
    return cells.doubtful + displaced > cells.aligned ||
           mirrored_correlation(pair) > fmax(0.99, correlation(after, before) + 1e-9);
}
