#include "tile/resample/halve.h"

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

/* Gives how many samples of the row it made: all but that of an odd edge. */
static uint32_t halve_row(const hic_halving *halving, hic_halve_row_fn kernel,
                          const hic_planes *source, uint32_t plane, uint32_t y,
                          const hic_planes *target) {
    const square first = square_under(halving, 0, y);
    const size_t indent = first.x[0] * hic_sample_nbytes(source->type);
    const uint32_t count = HIC_MIN(target->width, (source->width - first.x[0]) / 2);
    kernel((const uint8_t *)hic_row(source, plane, first.y[0]) + indent,
           (const uint8_t *)hic_row(source, plane, first.y[1]) + indent, count,
           hic_row(target, plane, y));
    return count;
}

static void halve_mask(const hic_halving *halving, uint32_t plane, const hic_planes *target,
                       hic_cpu cpu) {
    const hic_planes *masks = &halving->source.masks;
    for (uint32_t y = 0; y < target->height; y++) {
        const uint32_t x =
            halve_row(halving, hic_resample_kernels_for(cpu)->maximum_8, masks, plane, y, target);
        if (x == target->width)
            continue;
        const square under = square_under(halving, x, y);
        const uint8_t top = ((const uint8_t *)hic_row(masks, plane, under.y[0]))[under.x[0]];
        const uint8_t bottom = ((const uint8_t *)hic_row(masks, plane, under.y[1]))[under.x[0]];
        ((uint8_t *)hic_row(target, plane, y))[x] = HIC_MAX(top, bottom);
    }
}

/* One band, or one half of a complex band. */
typedef struct channel {
    hic_halving *halving;
    uint32_t band;
    hic_sample_type type;
    size_t part, part_count;
    /* The last CUBIC_TAPS source rows as numbers, NaN where hidden; row y is in slot y % 8. */
    double *rows;
    uint32_t next_row;
    uint8_t *shown;
    hic_halve_row_fn kernel; /* right wherever `is_plain` has 1; or NULL */
    uint8_t *is_plain;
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
        if (hic_mark_averaged(source->halving->layout, tile, source->band, y, source->shown))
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

/* The filter reaches past the square, and must not show a pixel whose colours are all hidden. */
static bool is_transparent(const channel *source, square under) {
    bool holds = source->halving->layout->is_alpha[source->band];
    for (int corner = 0; corner < 4 && holds; corner++)
        holds = value_at(source, under, corner) == 0;
    return holds;
}

static void write_pixel(const channel *source, square under, uint8_t *sample) {
    hic_halving *halving = source->halving;
    const size_t nbytes = hic_sample_nbytes(source->type);
    double value = halving->resampling == HIC_CUBIC && !is_transparent(source, under)
                       ? cubic_at(source, under.x[0])
                       : NAN;
    if (isnan(value) && halving->resampling != HIC_MODE)
        value = average_at(source, under);

    uint8_t *part = sample + source->part * nbytes;
    const uint8_t *nodata = source->part ? NULL : halving->layout->nodata[source->band];
    if (!isnan(value))
        hic_real_to_sample(source->type, value, part);
    const bool meets_nodata =
        !isnan(value) && nodata &&
        (source->part_count > 1 ? memcmp(part, nodata, nbytes) == 0
                                : hic_passes_for_nodata(source->type, part, nodata));
    halving->met_nodata |= meets_nodata;
    /* Where there is no mean, or it would pass for nodata, a sample that exists stands in. */
    if (isnan(value) || meets_nodata)
        memcpy(part, sample_at(source, under, commonest_corner(source, under)) + (part - sample),
               nbytes);
}

static void filter_row(channel *source, uint32_t y, const hic_planes *target) {
    const square first = square_under(source->halving, 0, y);
    load_rows_through(source, first.y[1] + hic_resampling_margin(HIC_CUBIC));
    filter_columns(source, first.y[0]);
    uint8_t *row = hic_row(target, source->band, y);
    for (uint32_t x = 0; x < target->width; x++)
        write_pixel(source, square_under(source->halving, x, y),
                    row + x * hic_sample_nbytes(target->type));
}

static hic_halve_row_fn kernel_for(const hic_halving *halving, hic_cpu cpu) {
    const hic_resample_kernels *kernels = hic_resample_kernels_for(cpu);
    const bool is_mode = halving->resampling == HIC_MODE;
    switch (halving->layout->type) {
    case HIC_UINT8:
        return is_mode ? kernels->mode_8 : kernels->mean_uint8;
    case HIC_INT8:
        return is_mode ? kernels->mode_8 : kernels->mean_int8;
    case HIC_UINT16:
        return is_mode ? kernels->mode_16 : kernels->mean_uint16;
    case HIC_INT16:
        return is_mode ? kernels->mode_16 : kernels->mean_int16;
    case HIC_UINT32:
    case HIC_INT32:
        return is_mode ? kernels->mode_32 : NULL;
    case HIC_FLOAT32:
        return is_mode ? NULL : kernels->mean_float32;
    default:
        return NULL;
    }
}

/* Runs the kernel, and marks where it is right. */
static void halve_plainly(const channel *source, uint32_t y, const hic_planes *target) {
    const hic_halving *halving = source->halving;
    const hic_pixel_layout *layout = halving->layout;
    uint8_t *restrict is_plain = source->is_plain;
    const size_t count =
        source->kernel
            ? halve_row(halving, source->kernel, &halving->source.samples, source->band, y, target)
            : 0;
    memset(is_plain, 1, count);
    memset(is_plain + count, 0, target->width - count);
    const square first = square_under(halving, 0, y);
    const uint8_t *shown = source->shown + first.x[0];
    for (int i = 0;
         i < 2 && count &&
         hic_mark_averaged(layout, &halving->source, source->band, first.y[i], source->shown);
         i++)
        for (size_t x = 0; x < count; x++)
            is_plain[x] &= shown[2 * x] & shown[2 * x + 1];
    if (count && layout->nodata[source->band])
        hic_unmark_nodata(target, source->band, y, layout->nodata[source->band], is_plain);
    /* Neither NaN nor the sign of a zero comes out of a plain sum as it should. */
    const float *means = hic_row(target, source->band, y);
    for (size_t x = 0; x < count && layout->type == HIC_FLOAT32; x++)
        is_plain[x] &= fabsf(means[x]) > 0;
}

/* Such a square is its own mean and mode, hidden or not; but 64 bits do not survive a double. */
static bool is_uniform(const channel *source, square under, size_t nbytes) {
    if (source->type == HIC_INT64 || source->type == HIC_UINT64)
        return false;
    const uint8_t *top = sample_at(source, under, 0), *bottom = sample_at(source, under, 2);
    const size_t right = (under.x[1] - under.x[0]) * nbytes;
    uint8_t differences = 0;
    for (size_t at = 0; at < nbytes; at++)
        differences |=
            (top[at] ^ top[right + at]) | (top[at] ^ bottom[at]) | (top[at] ^ bottom[right + at]);
    return !differences;
}

static void reduce_row(channel *source, uint32_t y, const hic_planes *target) {
    halve_plainly(source, y, target);
    const uint8_t *first = memchr(source->is_plain, 0, target->width);
    const size_t nbytes = hic_sample_nbytes(target->type);
    uint8_t *row = hic_row(target, source->band, y);
    for (uint32_t x = first ? first - source->is_plain : target->width; x < target->width; x++) {
        if (source->is_plain[x])
            continue;
        const square under = square_under(source->halving, x, y);
        if (is_uniform(source, under, nbytes)) {
            memcpy(row + x * nbytes, sample_at(source, under, 0), nbytes);
            continue;
        }
        source->next_row = HIC_MAX(source->next_row, under.y[0]);
        load_rows_through(source, under.y[1]);
        write_pixel(source, under, row + x * nbytes);
    }
}

/* Where all the bands' results together make NODATA_VALUES, a pixel that does not stands in. */
static void avoid_nodata_pixel(const hic_halving *halving, const hic_planes *target, uint32_t x,
                               uint32_t y) {
    const hic_planes *samples = &halving->source.samples;
    const size_t nbytes = hic_sample_nbytes(samples->type);
    const square under = square_under(halving, x, y);
    for (int corner = 0; corner < 4 && hic_is_nodata_pixel(halving->layout, target, x, y); corner++)
        for (uint32_t band = 0; band < samples->count; band++)
            memcpy((uint8_t *)hic_row(target, band, y) + x * nbytes,
                   (const uint8_t *)hic_row(samples, band, under.y[corner / 2]) +
                       under.x[corner % 2] * nbytes,
                   nbytes);
}

static void halve_channel(channel source, const hic_planes *target) {
    for (uint32_t y = 0; y < target->height; y++)
        (source.halving->resampling == HIC_CUBIC ? filter_row : reduce_row)(&source, y, target);
}

bool hic_halve(hic_halving *halving, const hic_tile *target, hic_work *work) {
    const hic_pixel_layout *layout = halving->layout;
    const hic_planes *samples = &target->samples;
    const size_t width = halving->source.samples.width;
    channel source = {.halving = halving,
                      .type = hic_component_type(layout->type),
                      .part_count = hic_is_complex(layout->type) ? 2 : 1,
                      .rows =
                          hic_arena_take(&work->arena, (CUBIC_TAPS + 3) * width, sizeof(double)),
                      .shown = hic_arena_take(&work->arena, width, 1),
                      .kernel = kernel_for(halving, work->cpu),
                      .is_plain = hic_arena_take(&work->arena, width, 1)};
    if (!source.rows || !source.shown || !source.is_plain)
        return false;
    source.column_sums = source.rows + CUBIC_TAPS * width;
    source.column_lows = source.column_sums + width;
    source.column_highs = source.column_lows + width;
    for (source.band = 0; source.band < samples->count; source.band++)
        for (source.part = 0;
             source.part < source.part_count && !hic_is_blended(layout, source.band); source.part++)
            halve_channel(source, samples);
    for (uint32_t y = 0;
         y < samples->height && samples->count && layout->nodata_pixel && !layout->lookups; y++)
        for (uint32_t x = 0; x < samples->width; x++)
            avoid_nodata_pixel(halving, samples, x, y);
    for (uint32_t plane = 0; plane < target->masks.count; plane++)
        halve_mask(halving, plane, &target->masks, work->cpu);
    return true;
}
