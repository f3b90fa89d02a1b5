#include "methods/object_common/edges.h"

#include <math.h>

#include "base/sizes.h"

typedef struct picture {
    uint32_t width, height;
    uint32_t averaged_side; /* of the square of pixels behind each value */
    float *values;          /* NaN where nothing is shown */
} picture;

static bool average_band(const picture *averaged, const hic_planes *samples,
                         const hic_planes *shown, uint32_t band, hic_arena *arena) {
    const uint32_t side = averaged->averaged_side;
    const size_t width = samples->width;
    const hic_sample_type type = hic_component_type(samples->type);
    double *reals = hic_arena_take(arena, width * side, sizeof *reals);
    if (!reals)
        return false;
    for (uint32_t y = 0; y < averaged->height; y++) {
        const uint32_t row_count = HIC_MIN(side, samples->height - y * side);
        for (uint32_t row = 0; row < row_count; row++) {
            hic_samples_to_reals(type, hic_row(samples, band, y * side + row),
                                 type == samples->type ? 1 : 2, width, reals + row * width);
            const uint8_t *is_shown = shown->count ? hic_row(shown, band, y * side + row) : NULL;
            for (size_t x = 0; is_shown && x < width; x++)
                reals[row * width + x] = is_shown[x] ? reals[row * width + x] : NAN;
        }
        for (size_t x = 0; x < averaged->width; x++) {
            double sum = 0;
            unsigned count = 0;
            for (size_t row = 0; row < row_count; row++)
                for (size_t column = x * side; column < HIC_MIN((x + 1) * side, width); column++) {
                    /* Past this a value is a marker, or would overflow the sums. */
                    const bool is_number = fabs(reals[row * width + column]) < 1e30;
                    sum += is_number ? reals[row * width + column] : 0;
                    count += is_number;
                }
            averaged->values[(size_t)y * averaged->width + x] = count ? (float)(sum / count) : NAN;
        }
    }
    return true;
}

/* A detail is made of the pair of pixels at its position, and of the pairs before and after. */
enum { TAP_COUNT = 6, TAPS_BEFORE = 2 };

/* The outermost pixels are passed over, since scans and photographs often have a dark frame. */
enum { FRAME = 1, MIN_SIDE = TAP_COUNT + 2 * FRAME };

static size_t nearest_inside(size_t position, size_t side) {
    return HIC_CLAMP(position, FRAME + TAPS_BEFORE, side - FRAME - TAP_COUNT + TAPS_BEFORE);
}

static float detail_along(const float *pair, ptrdiff_t along, ptrdiff_t aside) {
    static const float taps[TAP_COUNT] = {-0.125f, -0.125f, 1, -1, 0.125f, 0.125f};
    float sum = 0;
    for (ptrdiff_t i = 0; i < TAP_COUNT; i++)
        sum +=
            taps[i] * (pair[(i - TAPS_BEFORE) * along] + pair[(i - TAPS_BEFORE) * along + aside]);
    return sum / 2;
}

/*
 * The mean size of the two mixed subbands, after one step of the 2/6 wavelet, for the
 * pixels from (x, y). With their signs the two would cancel along one of the diagonals.
 */
static float mixed_details(const picture *from, size_t x, size_t y) {
    if (HIC_MIN(from->width, from->height) < MIN_SIDE)
        return NAN;
    const float *pair = from->values + nearest_inside(y, from->height) * from->width +
                        nearest_inside(x, from->width);
    return (fabsf(detail_along(pair, 1, from->width)) + fabsf(detail_along(pair, from->width, 1))) /
           2;
}

/* NaN counts as less than any number. */
static float larger(float a, float b) { return isnan(a) || b > a ? b : a; }

static void add_band(hic_edges *edges, const picture *averaged) {
    for (size_t y = 0; y < edges->height; y++)
        for (size_t x = 0; x < edges->width; x++) {
            /* An edge that runs between two cells shows only in pairs that start a pixel later. */
            const float strength = larger(mixed_details(averaged, 2 * x, 2 * y),
                                          mixed_details(averaged, 2 * x + 1, 2 * y + 1));
            float *strongest = &edges->strengths[y * edges->width + x];
            *strongest = larger(*strongest, strength);
        }
    float highest = NAN;
    float negated_lowest = NAN;
    for (size_t at = 0; at < (size_t)averaged->width * averaged->height; at++) {
        highest = larger(highest, averaged->values[at]);
        negated_lowest = larger(negated_lowest, -averaged->values[at]);
    }
    edges->span = larger(edges->span, highest + negated_lowest);
}

bool hic_measure_edges(hic_edges *edges, const hic_planes *samples, const hic_planes *shown,
                       uint32_t side, hic_arena *arena) {
    picture averaged = {hic_divide_up(samples->width, side), hic_divide_up(samples->height, side),
                        side, NULL};
    *edges = (hic_edges){.width = hic_divide_up(averaged.width, 2),
                         .height = hic_divide_up(averaged.height, 2),
                         .cell_side = 2 * side};
    const size_t cell_count = (size_t)edges->width * edges->height;
    edges->strengths = hic_arena_take(arena, cell_count, sizeof(float));
    averaged.values =
        hic_arena_take(arena, (size_t)averaged.width * averaged.height, sizeof(float));
    if (!edges->strengths || !averaged.values)
        return false;
    for (size_t at = 0; at < cell_count; at++)
        edges->strengths[at] = NAN;

    const hic_arena_mark mark = hic_arena_here(arena);
    for (uint32_t band = 0; band < samples->count; band++) {
        if (!average_band(&averaged, samples, shown, band, arena))
            return false;
        add_band(edges, &averaged);
        hic_arena_rewind(arena, mark);
    }
    return true;
}
