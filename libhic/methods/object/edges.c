#include "methods/object/edges.h"

#include <math.h>

#include "base/sizes.h"

/*
 * Pixels are averaged to a picture of at least this side, near the paper's 256. That calms
 * textures such as grass and leaves outlines as they are. A limit on the averaging keeps
 * small objects in large images.
 */
enum { LEAST_WORKING_SIDE = 200, MOST_AVERAGED = 4 };

typedef struct picture {
    uint32_t width, height;
    float *values; /* NaN where nothing is shown */
} picture;

static uint32_t averaged_side(const hic_planes *samples) {
    const double side = sqrt((double)samples->width * samples->height) / LEAST_WORKING_SIDE;
    return (uint32_t)HIC_CLAMP(side, 1, MOST_AVERAGED);
}

static bool average_band(const picture *averaged, const hic_planes *samples,
                         const hic_planes *shown, uint32_t band, hic_arena *arena) {
    const uint32_t side = averaged_side(samples);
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

/* The outermost pixels are passed over, since scans and photographs often have a dark frame. */
static size_t inside_frame(int32_t place, uint32_t side) {
    const int32_t frame = side > 2;
    return HIC_CLAMP(place, frame, (int32_t)side - 1 - frame);
}

static float value_at(const picture *from, int32_t x, int32_t y) {
    return from->values[inside_frame(y, from->height) * from->width + inside_frame(x, from->width)];
}

/*
 * The mean size of the two mixed subbands, after one step of the 2/6 wavelet, for the
 * pixels from (x, y). With their signs the two would cancel along one of the diagonals.
 */
static float mixed_details(const picture *from, int32_t x, int32_t y) {
    static const float high_pass[] = {-0.125f, -0.125f, 1, -1, 0.125f, 0.125f};
    float across = 0;
    float down = 0;
    for (int32_t i = 0; i < (int32_t)HIC_COUNT(high_pass); i++) {
        across += high_pass[i] * (value_at(from, x + i - 2, y) + value_at(from, x + i - 2, y + 1));
        down += high_pass[i] * (value_at(from, x, y + i - 2) + value_at(from, x + 1, y + i - 2));
    }
    return (fabsf(across) + fabsf(down)) / 4;
}

/* NaN counts as less than any number. */
static float larger(float a, float b) { return isnan(a) || b > a ? b : a; }

static void add_band(hic_edges *edges, const picture *averaged) {
    for (int32_t y = 0; y < (int32_t)edges->height; y++)
        for (int32_t x = 0; x < (int32_t)edges->width; x++) {
            /* An edge that runs between two cells shows only in pairs that start a pixel later. */
            const float strength = larger(mixed_details(averaged, 2 * x, 2 * y),
                                          mixed_details(averaged, 2 * x + 1, 2 * y + 1));
            float *strongest = &edges->strengths[(size_t)y * edges->width + x];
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
                       hic_arena *arena) {
    const uint32_t side = averaged_side(samples);
    picture averaged = {hic_divide_up(samples->width, side), hic_divide_up(samples->height, side),
                        NULL};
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
