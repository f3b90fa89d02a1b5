#include "methods/object_common/find.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/sizes.h"
#include "methods/object_common/edges.h"

/* ---- The usual strength, which all thresholds are relative to ---- */

/* The rim is this part of each side. Strengths below this part of the span are rounding. */
enum { RIM_DIVISOR = 12, SPAN_DIVISOR = 128 };

typedef struct average {
    double sum;
    size_t count;
} average;

static void include(average *values, float value) {
    values->sum += isnan(value) ? 0 : value;
    values->count += !isnan(value);
}

static double mean_of(average values) {
    return values.count ? values.sum / (double)values.count : 0;
}

static float strength_at(const hic_edges *edges, int64_t x, int64_t y) {
    return edges->strengths[HIC_CLAMP(y, 0, edges->height - 1) * edges->width +
                            HIC_CLAMP(x, 0, edges->width - 1)];
}

static bool is_in_rim(uint32_t position, uint32_t side) {
    return HIC_MIN(position, side - 1 - position) <= side / RIM_DIVISOR;
}

/* The paper takes the mean. A large, busy object lifts that, so a calm rim caps it. */
static float usual_strength(const hic_edges *edges, bool is_integer) {
    average all = {0};
    average rim = {0};
    for (uint32_t y = 0; y < edges->height; y++)
        for (uint32_t x = 0; x < edges->width; x++) {
            include(&all, strength_at(edges, x, y));
            if (is_in_rim(x, edges->width) || is_in_rim(y, edges->height))
                include(&rim, strength_at(edges, x, y));
        }
    const double usual = rim.count ? HIC_MIN(mean_of(all), 2 * mean_of(rim)) : mean_of(all);
    const double least = HIC_MAX(edges->span / SPAN_DIVISOR, is_integer ? 0.5 : 0);
    return (float)HIC_MAX(usual, least);
}

/* ---- Clusters of cells that touch at a side or a corner ---- */

/* A cluster counts its firm cells. What is weak or firm is said where they are marked. */
enum { WEAK = 1, FIRM = 2 };

typedef struct cell {
    uint32_t x, y;
} cell;

typedef struct finder {
    hic_edges edges;
    float usual;
    hic_flags scratch; /* all 0 between the steps */
    cell *cluster;     /* the one taken last */
    size_t cell_count, firm_count;
} finder;

static uint8_t *flag_at(const hic_flags *flags, cell position) {
    return hic_flags_row(flags, position.y) + position.x;
}

static void take_cell(finder *state, cell position) {
    const hic_flags *flags = &state->scratch;
    if (position.x >= flags->width || position.y >= flags->height || !*flag_at(flags, position))
        return;
    state->firm_count += *flag_at(flags, position) == FIRM;
    state->cluster[state->cell_count++] = position;
    *flag_at(flags, position) = 0;
}

/* Moves the next cluster out of the scratch flags, from `start` on. Returns false at the end. */
static bool take_cluster(finder *state, size_t *start) {
    const uint32_t width = state->scratch.width;
    state->cell_count = state->firm_count = 0;
    for (; *start < hic_flags_area(&state->scratch) && !state->cell_count; ++*start)
        take_cell(state, (cell){*start % width, *start / width});
    for (size_t i = 0; i < state->cell_count; i++)
        for (uint32_t near = 0; near < 9; near++)
            take_cell(state, (cell){state->cluster[i].x - 1 + near % 3,
                                    state->cluster[i].y - 1 + near / 3});
    return state->cell_count > 0;
}

/* Gives `value` to the cells of each cluster that has enough firm ones. */
static void paint_firm_clusters(finder *state, size_t least_firm_count, const hic_flags *flags,
                                uint8_t value) {
    for (size_t start = 0; take_cluster(state, &start);)
        for (size_t i = 0; i < state->cell_count && state->firm_count >= least_firm_count; i++)
            *flag_at(flags, state->cluster[i]) = value;
}

/* ---- Points ---- */

enum { CALM_REACH = 2, MIN_NEIGHBOURS = 2, MIN_FIRM_POINTS = 3 };

static float calmest_near(const hic_edges *edges, int64_t x, int64_t y) {
    float calmest = INFINITY;
    for (int64_t down = -CALM_REACH; down <= CALM_REACH; down++)
        for (int64_t across = -CALM_REACH; across <= CALM_REACH; across++) {
            const float strength = strength_at(edges, x + across, y + down);
            calmest = strength < calmest ? strength : calmest;
        }
    return calmest;
}

/* A small jump in strength makes a weak point only beside a calm area, and so not in a texture. */
static uint8_t kind_of_point(const finder *state, int64_t x, int64_t y) {
    const hic_edges *edges = &state->edges;
    const float strength = strength_at(edges, x, y);
    const float jump = fmaxf(fabsf(strength - strength_at(edges, x - 1, y)),
                             fabsf(strength - strength_at(edges, x, y - 1)));
    if (jump > 2 * state->usual || strength > 4 * state->usual)
        return FIRM;
    return jump > 2 * state->usual / 3 && jump > 3 * calmest_near(edges, x, y) ? WEAK : 0;
}

static bool is_isolated(const hic_flags *points, cell position) {
    unsigned count = 0;
    for (uint32_t near = 0; near < 9; near++) {
        const cell other = {position.x - 1 + near % 3, position.y - 1 + near / 3};
        count += other.x < points->width && other.y < points->height && *flag_at(points, other);
    }
    return count <= MIN_NEIGHBOURS;
}

/* Isolated points are dropped, and so are lines of points that are nowhere firm. */
static void find_points(finder *state, const hic_flags *points) {
    for (cell position = {0}; position.y < points->height; position.y++)
        for (position.x = 0; position.x < points->width; position.x++)
            *flag_at(points, position) = kind_of_point(state, position.x, position.y);
    for (cell position = {0}; position.y < points->height; position.y++)
        for (position.x = 0; position.x < points->width; position.x++)
            if (*flag_at(points, position) && !is_isolated(points, position))
                *flag_at(&state->scratch, position) = *flag_at(points, position);
    memset(points->values, 0, hic_flags_area(points));
    paint_firm_clusters(state, MIN_FIRM_POINTS, points, 1);
}

/* ---- Outlines ---- */

/*
 * By how many of its four sides an outline bounds a cell. Three make a pocket: a gap in
 * the outline, a part that the picture's edge cuts off, or a hollow in the object's shape.
 */
enum { OUTSIDE = 0, POCKET = 1, ENCLOSED = 2 };

/* A texture that fills this part of the picture outside all outlines is the background's. */
enum { TEXTURE_DIVISOR = 20 };

/* The first and the last point along a row or a column. */
typedef struct extent {
    uint32_t first, last;
} extent;

static const extent no_extent = {UINT32_MAX, 0};

static void extend(extent *along, uint32_t position) {
    *along = (extent){HIC_MIN(along->first, position), HIC_MAX(along->last, position)};
}

static int count_bounds(extent along, uint32_t position) {
    return (along.first <= position) + (position <= along.last);
}

static void fill_outline(const finder *state, extent *rows, extent *columns,
                         const hic_flags *object) {
    extent across = no_extent;
    extent down = no_extent;
    for (size_t i = 0; i < state->cell_count; i++)
        rows[state->cluster[i].y] = columns[state->cluster[i].x] = no_extent;
    for (size_t i = 0; i < state->cell_count; i++) {
        const cell point = state->cluster[i];
        extend(&rows[point.y], point.x);
        extend(&columns[point.x], point.y);
        extend(&across, point.x);
        extend(&down, point.y);
    }
    for (uint32_t y = down.first; y <= down.last; y++)
        for (uint32_t x = across.first; x <= across.last; x++) {
            uint8_t *kind = flag_at(object, (cell){x, y});
            *kind = HIC_MAX(*kind, count_bounds(rows[y], x) + count_bounds(columns[x], y) - 2);
        }
}

/* Pockets are object, but for those that the background's texture runs on into. */
static void settle_pockets(finder *state, const hic_flags *object) {
    const size_t area = hic_flags_area(object);
    for (size_t at = 0; at < area; at++) {
        const float strength = state->edges.strengths[at];
        if (object->values[at] != ENCLOSED && strength > state->usual / 2 &&
            strength < 2 * state->usual)
            state->scratch.values[at] = object->values[at] == OUTSIDE ? FIRM : WEAK;
    }
    paint_firm_clusters(state, 1 + area / TEXTURE_DIVISOR, object, OUTSIDE);
    for (size_t at = 0; at < area; at++)
        object->values[at] = object->values[at] != OUTSIDE;
}

/* Points are thickened, so that the pieces of a broken outline meet; the result is thinned. */
static bool fill_outlines(finder *state, const hic_flags *points, const hic_flags *object,
                          hic_arena *arena) {
    extent *rows = hic_arena_take(arena, points->height, sizeof *rows);
    extent *columns = hic_arena_take(arena, points->width, sizeof *columns);
    memcpy(state->scratch.values, points->values, hic_flags_area(points));
    if (!rows || !columns || !hic_flags_grow(&state->scratch, true, true, arena))
        return false;
    for (size_t start = 0; take_cluster(state, &start);)
        fill_outline(state, rows, columns, object);
    settle_pockets(state, object);
    return hic_flags_shrink(object, arena);
}

/* ---- The verdict ---- */

/* How many times as strong as the background the points are; 0 without either. */
static double contrast_of(const hic_edges *edges, const hic_flags *points,
                          const hic_flags *object) {
    average outline = {0};
    average background = {0};
    for (size_t at = 0; at < hic_flags_area(object); at++)
        if (points->values[at] || !object->values[at])
            include(points->values[at] ? &outline : &background, edges->strengths[at]);
    return background.count ? mean_of(outline) / (mean_of(background) + DBL_MIN) : 0;
}

static bool find_at_scale(hic_found_object *found, const hic_planes *samples,
                          const hic_planes *shown, uint32_t averaged_side, double least_contrast,
                          hic_arena *arena) {
    finder state = {0};
    if (!hic_measure_edges(&state.edges, samples, shown, averaged_side, arena))
        return false;
    const uint32_t width = state.edges.width;
    const uint32_t height = state.edges.height;
    hic_flags points;
    state.usual = usual_strength(&state.edges, hic_is_integer(samples->type));
    state.cluster = hic_arena_take(arena, (size_t)width * height, sizeof *state.cluster);
    if (!state.cluster || !hic_flags_new(&state.scratch, width, height, arena) ||
        !hic_flags_new(&points, width, height, arena) ||
        !hic_flags_new(&found->cells, width, height, arena))
        return false;

    find_points(&state, &points);
    if (!fill_outlines(&state, &points, &found->cells, arena))
        return false;
    found->cell_side = state.edges.cell_side;
    found->stands_out = contrast_of(&state.edges, &points, &found->cells) > least_contrast;
    return true;
}

/*
 * Pixels are first averaged to a picture near the paper's 256 x 256, which calms textures
 * such as grass and leaves outlines as they are; but only so far, to keep small objects in
 * large images. A soft outline, or one in noise, may show only with more averaging.
 */
enum { FIRST_SIDE = 200, MAX_AVERAGED_FIRST = 4, SCALE_COUNT = 3, MIN_SIDE = 32 };

/* Later tries must be surer, since each is another chance to mistake a texture for an object. */
enum { MIN_CONTRAST = 3, MIN_LATER_CONTRAST = 4 };

bool hic_find_object(hic_found_object *found, const hic_planes *samples, const hic_planes *shown,
                     hic_arena *arena) {
    const uint32_t side = (uint32_t)sqrt((double)samples->width * samples->height);
    uint32_t averaged_side = HIC_CLAMP(side / FIRST_SIDE, 1, MAX_AVERAGED_FIRST);
    const hic_arena_mark mark = hic_arena_here(arena);
    for (int scale = 1;; scale++, averaged_side *= 2) {
        if (!find_at_scale(found, samples, shown, averaged_side,
                           scale == 1 ? MIN_CONTRAST : MIN_LATER_CONTRAST, arena))
            return false;
        if (found->stands_out || scale == SCALE_COUNT || side / (2 * averaged_side) < MIN_SIDE)
            return true;
        hic_arena_rewind(arena, mark);
    }
}
