#include "georeferencing/landmarks.h"

#include "support/pixel_row.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PATCH_SIZE = LANDMARK_SIDE * LANDMARK_SIDE,
    /* A landmark with a pixel to each side, so that it can be tried at an offset. */
    FRAME_SIDE = LANDMARK_SIDE + 2,
    /* How many heights within a cell are searched for detail. */
    SEARCHES_PER_CELL = 4
};

/* The brightness of FRAME_SIDE whole rows. */
typedef struct luma_strip {
    pixel_row row;
    uint16_t *luma;
    int64_t top; /* -1 before the first load */
} luma_strip;

static bool strip_init(coder_context *context, luma_strip *strip) {
    *strip = (luma_strip){.top = -1};
    strip->luma =
        coder_allocate(context, context->image->columns, FRAME_SIDE * sizeof *strip->luma);
    return strip->luma && row_init(context, &strip->row);
}

static void strip_free(luma_strip *strip) {
    row_free(&strip->row);
    free(strip->luma);
}

static bool strip_load(coder_context *context, luma_strip *strip, int64_t top) {
    for (size_t y = 0; y < FRAME_SIDE && top != strip->top; y++)
        if (!row_load_luma(context, (size_t)top + y, &strip->row,
                           strip->luma + y * strip->row.width))
            return false;
    strip->top = top;
    return true;
}

static void cut_patch(const luma_strip *strip, size_t x, size_t y, uint16_t patch[PATCH_SIZE]) {
    for (size_t i = 0; i < LANDMARK_SIDE; i++)
        memcpy(patch + i * LANDMARK_SIDE, strip->luma + (y + i) * strip->row.width + x,
               LANDMARK_SIDE * sizeof *patch);
}

/* ---- Noting ---- */

/* A patch fixes a position only if it changes in every direction, so the least change counts. */
static uint32_t detail_of(const uint16_t patch[PATCH_SIZE]) {
    static const int steps[] = {1, LANDMARK_SIDE - 1, LANDMARK_SIDE, LANDMARK_SIDE + 1};
    uint32_t least = UINT32_MAX, total = 0;
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        uint32_t change = 0;
        for (int y = 1; y < LANDMARK_SIDE - 1; y++)
            for (int at = y * LANDMARK_SIDE + 1; at < (y + 1) * LANDMARK_SIDE - 1; at++)
                change += (uint32_t)abs(patch[at + steps[i]] - patch[at]);
        least = change < least ? change : least;
        total += change;
    }
    /* Where there are only stripes they will do: they still show that nothing was touched. */
    return 64 * least + (total > 0);
}

/* Keeps the best patch so far for each cell that the strip runs through. */
static void search_strip(const luma_strip *strip, landmark best[LANDMARK_GRID],
                         uint32_t best_detail[LANDMARK_GRID]) {
    const size_t position_count = strip->row.width - FRAME_SIDE + 1;
    for (size_t x = 0; x < position_count; x += LANDMARK_SIDE / 2) {
        const size_t cell = x * LANDMARK_GRID / position_count;
        landmark mark = {.x = (uint32_t)x + 1, .y = (uint32_t)strip->top + 1};
        cut_patch(strip, mark.x, 1, mark.luma);
        const uint32_t detail = detail_of(mark.luma);
        if (detail > best_detail[cell]) {
            best[cell] = mark;
            best_detail[cell] = detail;
        }
    }
}

static bool note_grid_row(coder_context *context, luma_strip *strip, size_t grid_row,
                          landmark_set *set) {
    landmark best[LANDMARK_GRID];
    uint32_t best_detail[LANDMARK_GRID] = {0};
    const size_t last_top = context->image->rows - FRAME_SIDE;
    for (size_t search = 0; search < SEARCHES_PER_CELL; search++) {
        const size_t step = grid_row * SEARCHES_PER_CELL + search;
        const size_t top = step * last_top / (LANDMARK_GRID * SEARCHES_PER_CELL - 1);
        if (!strip_load(context, strip, (int64_t)top))
            return false;
        search_strip(strip, best, best_detail);
    }
    for (size_t cell = 0; cell < LANDMARK_GRID; cell++)
        if (best_detail[cell] > 0)
            set->marks[set->count++] = best[cell];
    return true;
}

/* Where a landmark begins that is centred on `middle`, as far as its frame allows. */
static uint32_t start_around(uint32_t middle, size_t length) {
    const uint32_t start = middle > LANDMARK_SIDE / 2 ? middle - LANDMARK_SIDE / 2 : 1;
    const uint32_t last = (uint32_t)length - LANDMARK_SIDE - 1;
    return start < last ? start : last;
}

static bool note_outermost(coder_context *context, luma_strip *strip, edge_point point,
                           landmark_set *set) {
    landmark *mark = &set->marks[set->count++];
    mark->is_outermost = true;
    mark->x = start_around(point.x, context->image->columns);
    mark->y = start_around(point.y, context->image->rows);
    if (!strip_load(context, strip, mark->y - 1))
        return false;
    cut_patch(strip, mark->x, 1, mark->luma);
    return true;
}

bool landmarks_note(coder_context *context, const image_fingerprint *fingerprint,
                    landmark_set *set) {
    set->count = 0;
    if (context->image->columns < FRAME_SIDE || context->image->rows < FRAME_SIDE)
        return true;
    luma_strip strip;
    bool is_noted = strip_init(context, &strip);
    for (size_t grid_row = 0; is_noted && grid_row < LANDMARK_GRID; grid_row++)
        is_noted = note_grid_row(context, &strip, grid_row, set);
    for (size_t i = 0; is_noted && i < DIRECTION_COUNT; i++)
        is_noted = !fingerprint->outermost[i].exists ||
                   note_outermost(context, &strip, fingerprint->outermost[i], set);
    strip_free(&strip);
    return is_noted;
}

/* ---- Checking ---- */

/* The size of Pearson's correlation, which brightness, contrast and negation leave alone. */
static double correlation(const uint16_t one[PATCH_SIZE], const uint16_t other[PATCH_SIZE]) {
    int64_t sum_one = 0, sum_other = 0, square_one = 0, square_other = 0, product = 0;
    for (size_t i = 0; i < PATCH_SIZE; i++) {
        sum_one += one[i];
        sum_other += other[i];
        square_one += (int64_t)one[i] * one[i];
        square_other += (int64_t)other[i] * other[i];
        product += (int64_t)one[i] * other[i];
    }
    const double spread = (double)(PATCH_SIZE * square_one - sum_one * sum_one) *
                          (double)(PATCH_SIZE * square_other - sum_other * sum_other);
    const double covariance = (double)(PATCH_SIZE * product - sum_one * sum_other);
    return spread > 0 ? fabs(covariance) / sqrt(spread) : 0;
}

/* `frame_x` is the strip's column just left of where the landmark should be. */
static void count_landmark(const luma_strip *strip, size_t frame_x, const landmark *mark,
                           landmark_counts *counts) {
    const double clear_lead = 0.005;
    /* The outermost may have little detail, and one alone decides, so they get more leeway. */
    const double outermost_lag = 0.02, outermost_correlation = 0.25;
    uint16_t patch[PATCH_SIZE];
    double best_aside = 0;
    for (size_t y = 0; y < 3; y++) {
        for (size_t x = 0; x < 3; x += y == 1 ? 2 : 1) {
            cut_patch(strip, frame_x + x, y, patch);
            best_aside = fmax(best_aside, correlation(mark->luma, patch));
        }
    }
    cut_patch(strip, frame_x + 1, 1, patch);
    const double here = correlation(mark->luma, patch), lead = here - best_aside;
    const bool is_identical = memcmp(patch, mark->luma, sizeof patch) == 0;
    if (mark->is_outermost) {
        counts->lost_outermost +=
            !is_identical && (lead <= -outermost_lag || here < outermost_correlation);
        return;
    }
    counts->visible++;
    counts->identical += is_identical;
    counts->aligned += lead >= clear_lead;
    counts->misaligned += lead <= -clear_lead;
}

bool landmarks_check(coder_context *context, const landmark_set *set, int64_t left, int64_t top,
                     landmark_counts *counts) {
    *counts = (landmark_counts){0};
    luma_strip strip;
    bool is_checked = strip_init(context, &strip);
    for (const landmark *mark = set->marks; is_checked && mark < set->marks + set->count; mark++) {
        const int64_t frame_x = mark->x - left - 1, frame_y = mark->y - top - 1;
        if (frame_x < 0 || frame_x + FRAME_SIDE > (int64_t)context->image->columns || frame_y < 0 ||
            frame_y + FRAME_SIDE > (int64_t)context->image->rows)
            continue;
        is_checked = strip_load(context, &strip, frame_y);
        if (is_checked)
            count_landmark(&strip, (size_t)frame_x, mark, counts);
    }
    strip_free(&strip);
    return is_checked;
}
