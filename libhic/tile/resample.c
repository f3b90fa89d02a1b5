#include "tile/resample.h"

#include <math.h>
#include <string.h>

#include "tile/validity.h"

enum { CUBIC_TAPS = 8 };

/* The Catmull-Rom kernel stretched over two pixels, for taps -3 to 4. */
static const double cubic_weights[CUBIC_TAPS] = {-3 / 256.0,  -9 / 256.0, 29 / 256.0, 111 / 256.0,
                                                 111 / 256.0, 29 / 256.0, -9 / 256.0, -3 / 256.0};

/* The source pixels under one target pixel; at an odd edge the last is taken twice. */
typedef struct square {
    uint32_t x[2], y[2];
} square;

static square square_under(const hic_halving *halving, uint32_t x, uint32_t y) {
    const hic_planes *samples = &halving->source.samples;
    const uint32_t left = halving->left + 2 * x;
    const uint32_t top = halving->top + 2 * y;
    return (square){{left, HIC_MIN(left + 1, samples->width - 1)},
                    {top, HIC_MIN(top + 1, samples->height - 1)}};
}

static void halve_mask(const hic_halving *halving, uint32_t plane, const hic_planes *target) {
    for (uint32_t y = 0; y < target->height; y++)
        for (uint32_t x = 0; x < target->width; x++) {
            const square under = square_under(halving, x, y);
            uint8_t most = 0;
            for (int i = 0; i < 4; i++) {
                const uint8_t *row = hic_row(&halving->source.masks, plane, under.y[i / 2]);
                most = HIC_MAX(most, row[under.x[i % 2]]);
            }
            ((uint8_t *)hic_row(target, plane, y))[x] = most;
        }
}

/* One band, or one half of a complex band. */
typedef struct channel {
    const hic_halving *halving;
    uint32_t band;
    hic_sample_type type;
    size_t part, part_count;
    /* The last CUBIC_TAPS source rows as numbers, NaN where hidden; row y is in slot y % 8. */
    double *rows;
    uint32_t next_row;
    uint8_t *shown;
    double *column_sums, *column_lows, *column_highs;
} channel;

static double *row_of(const channel *source, uint32_t y) {
    return source->rows + (size_t)(y % CUBIC_TAPS) * source->halving->source.samples.width;
}

static void load_rows_through(channel *source, uint32_t last) {
    const hic_tile *tile = &source->halving->source;
    for (; source->next_row <= HIC_MIN(last, tile->samples.height - 1); source->next_row++) {
        const uint32_t y = source->next_row;
        const uint8_t *samples = hic_row(&tile->samples, source->band, y);
        double *row = row_of(source, y);
        hic_samples_to_reals(source->type, samples + source->part * hic_sample_nbytes(source->type),
                             source->part_count, tile->samples.width, row);
        if (hic_mark_shown(source->halving->layout, tile, source->band, y, source->shown))
            for (size_t x = 0; x < tile->samples.width; x++)
                row[x] = source->shown[x] ? row[x] : NAN;
    }
}

static uint32_t tap_at(uint32_t centre, int tap, uint32_t side) {
    return (uint32_t)HIC_CLAMP((int64_t)centre + tap - 3, 0, (int64_t)side - 1);
}

static void filter_columns(const channel *source, uint32_t centre) {
    const hic_planes *samples = &source->halving->source.samples;
    for (int tap = 0; tap < CUBIC_TAPS; tap++) {
        const double *row = row_of(source, tap_at(centre, tap, samples->height));
        for (size_t x = 0; x < samples->width; x++) {
            source->column_sums[x] =
                (tap ? source->column_sums[x] : 0) + cubic_weights[tap] * row[x];
            source->column_lows[x] = tap ? HIC_MIN(source->column_lows[x], row[x]) : row[x];
            source->column_highs[x] = tap ? HIC_MAX(source->column_highs[x], row[x]) : row[x];
        }
    }
}

/* NaN where any tap is hidden or not finite. */
static double cubic_at(const channel *source, uint32_t centre) {
    double sum = 0;
    double low = INFINITY;
    double high = -INFINITY;
    for (int tap = 0; tap < CUBIC_TAPS; tap++) {
        const uint32_t x = tap_at(centre, tap, source->halving->source.samples.width);
        sum += cubic_weights[tap] * source->column_sums[x];
        low = HIC_MIN(low, source->column_lows[x]);
        high = HIC_MAX(high, source->column_highs[x]);
    }
    return isfinite(sum) ? HIC_CLAMP(sum, low, high) : NAN;
}

static double value_at(const channel *source, square under, int corner) {
    return row_of(source, under.y[corner / 2])[under.x[corner % 2]];
}

/* NaN where all four are hidden. */
static double average_at(const channel *source, square under) {
    double quarters = 0;
    double low = INFINITY;
    double high = -INFINITY;
    int count = 0;
    for (int corner = 0; corner < 4; corner++) {
        const double value = value_at(source, under, corner);
        if (isnan(value))
            continue;
        quarters += value / 4;
        low = HIC_MIN(low, value);
        high = HIC_MAX(high, value);
        count++;
    }
    const double mean = count ? quarters / count * 4 : NAN;
    return isnan(mean) ? NAN : HIC_CLAMP(mean, low, high);
}

static const uint8_t *sample_at(const channel *source, square under, int corner) {
    const hic_planes *samples = &source->halving->source.samples;
    return (const uint8_t *)hic_row(samples, source->band, under.y[corner / 2]) +
           under.x[corner % 2] * hic_sample_nbytes(samples->type);
}

/* The first of the commonest shown samples, compared by their bits; the first if none is shown. */
static int commonest_corner(const channel *source, square under) {
    const size_t nbytes = hic_sample_nbytes(source->halving->layout->type);
    int best = 0;
    int best_votes = 0;
    for (int corner = 0; corner < 4 && best_votes < 4 - corner; corner++) {
        if (isnan(value_at(source, under, corner)))
            continue;
        int votes = 1;
        for (int other = corner + 1; other < 4; other++)
            votes += !isnan(value_at(source, under, other)) &&
                     memcmp(sample_at(source, under, corner), sample_at(source, under, other),
                            nbytes) == 0;
        best = votes > best_votes ? corner : best;
        best_votes = HIC_MAX(best_votes, votes);
    }
    return best;
}

static void write_pixel(const channel *source, square under, uint8_t *sample) {
    const hic_halving *halving = source->halving;
    const size_t nbytes = hic_sample_nbytes(source->type);
    double value = halving->resampling == HIC_CUBIC ? cubic_at(source, under.x[0]) : NAN;
    if (isnan(value) && halving->resampling != HIC_MODE)
        value = average_at(source, under);

    uint8_t *part = sample + source->part * nbytes;
    const uint8_t *nodata = source->part ? NULL : halving->layout->nodata[source->band];
    if (!isnan(value))
        hic_real_to_sample(source->type, value, part);
    /* Where there is no mean, or it would pass for nodata, a sample that exists stands in. */
    if (isnan(value) || (nodata && memcmp(part, nodata, nbytes) == 0))
        memcpy(part, sample_at(source, under, commonest_corner(source, under)) + (part - sample),
               nbytes);
}

static void halve_channel(channel source, const hic_planes *target) {
    const hic_halving *halving = source.halving;
    const size_t nbytes = hic_sample_nbytes(target->type);
    for (uint32_t y = 0; y < target->height; y++) {
        const square first = square_under(halving, 0, y);
        load_rows_through(&source, first.y[1] + hic_resampling_margin(halving->resampling));
        if (halving->resampling == HIC_CUBIC)
            filter_columns(&source, first.y[0]);
        uint8_t *row = hic_row(target, source.band, y);
        for (uint32_t x = 0; x < target->width; x++)
            write_pixel(&source, square_under(halving, x, y), row + x * nbytes);
    }
}

bool hic_halve(const hic_halving *halving, const hic_tile *target, hic_arena *arena) {
    const size_t width = halving->source.samples.width;
    const hic_sample_type type = halving->layout->type;
    channel source = {.halving = halving,
                      .type = hic_component_type(type),
                      .part_count = hic_is_complex(type) ? 2 : 1,
                      .rows = hic_arena_take(arena, (CUBIC_TAPS + 3) * width, sizeof(double)),
                      .shown = hic_arena_take(arena, width, 1)};
    if (!source.rows || !source.shown)
        return false;
    source.column_sums = source.rows + CUBIC_TAPS * width;
    source.column_lows = source.column_sums + width;
    source.column_highs = source.column_lows + width;
    for (source.band = 0; source.band < target->samples.count; source.band++)
        for (source.part = 0; source.part < source.part_count; source.part++)
            halve_channel(source, &target->samples);
    for (uint32_t plane = 0; plane < target->masks.count; plane++)
        halve_mask(halving, plane, &target->masks);
    return true;
}
