#include "container/statistics.h"

#include <math.h>

#include "container/tally_kernels.h"
#include "container/validity.h"
#include "methods/method.h"

const hic_tally_row_fn hic_tally_kernels_portable[2] = {hic_tally_row_8, hic_tally_row_16};

static const hic_tally_row_fn *kernels_for(hic_cpu cpu) {
    return HIC_KERNELS_FOR(cpu, hic_tally_kernels_portable, hic_tally_kernels_avx2);
}

static hic_tally tally_small_integers(const hic_scheme *scheme, const hic_tile *tile, uint32_t band,
                                      hic_cpu cpu) {
    const hic_planes *samples = &tile->samples;
    const size_t nbytes = hic_sample_nbytes(samples->type);
    const unsigned flip = hic_is_signed_integer(samples->type) ? 1u << (8 * nbytes - 1) : 0;
    hic_integer_tally tally = {.minimum = UINT32_MAX};
    uint8_t shown[HIC_MAX_TILE_SIZE];
    for (uint32_t y = 0; y < samples->height; y++) {
        const bool hides = hic_mark_shown(scheme, tile, band, y, shown);
        kernels_for(cpu)[nbytes - 1](hic_row(samples, band, y), hides ? shown : NULL,
                                     samples->width, flip, &tally);
    }
    const double origin = 0.0 - flip;
    return (hic_tally){tally.count, tally.minimum + origin, tally.maximum + origin,
                       origin,      (double)tally.sum,      (double)tally.square_sum};
}

static hic_tally tally_reals(const hic_scheme *scheme, const hic_tile *tile, uint32_t band,
                             double *reals) {
    const hic_planes *samples = &tile->samples;
    hic_tally tally = {.minimum = INFINITY, .maximum = -INFINITY};
    uint8_t shown[HIC_MAX_TILE_SIZE];
    for (uint32_t y = 0; y < samples->height; y++) {
        const bool hides = hic_mark_shown(scheme, tile, band, y, shown);
        hic_samples_to_reals(hic_component_type(samples->type), hic_row(samples, band, y),
                             hic_is_complex(samples->type) ? 2 : 1, samples->width, reals);
        for (size_t x = 0; x < samples->width; x++) {
            const double value = reals[x] + 0.0; /* -0 becomes 0, so that ties have no order */
            if ((hides && !shown[x]) || !isfinite(value))
                continue;
            if (tally.count++ == 0)
                tally.origin = value;
            tally.minimum = HIC_MIN(tally.minimum, value);
            tally.maximum = HIC_MAX(tally.maximum, value);
            tally.sum += value - tally.origin;
            tally.square_sum += (value - tally.origin) * (value - tally.origin);
        }
    }
    return tally;
}

hic_tally *hic_tally_tile(const hic_scheme *scheme, const hic_tile *tile, hic_work *work) {
    hic_tally *tallies = hic_arena_take(&work->arena, scheme->band_count, sizeof *tallies);
    double *reals = hic_arena_take(&work->arena, tile->samples.width, sizeof *reals);
    if (!tallies || !reals)
        return NULL;
    for (uint32_t band = 0; band < scheme->band_count; band++)
        tallies[band] = hic_sample_nbytes(scheme->type) <= 2
                            ? tally_small_integers(scheme, tile, band, work->cpu)
                            : tally_reals(scheme, tile, band, reals);
    return tallies;
}

hic_tally *hic_tally_pixel(const hic_scheme *scheme, const uint8_t *pixel, uint64_t count,
                           hic_work *work) {
    hic_tile tile;
    if (!hic_tile_new(&tile, scheme, 1, 1, &work->arena))
        return NULL;
    hic_tile_fill(&tile, scheme, pixel);
    hic_tally *tallies = hic_tally_tile(scheme, &tile, work);
    for (uint32_t band = 0; tallies && band < scheme->band_count; band++) {
        const double value = tallies[band].minimum;
        tallies[band] = (hic_tally){tallies[band].count * count, value, value, value, 0, 0};
    }
    return tallies;
}

static void widen(hic_totals *totals, uint64_t count, double minimum, double maximum) {
    totals->minimum = totals->count ? HIC_MIN(totals->minimum, minimum) : minimum;
    totals->maximum = totals->count ? HIC_MAX(totals->maximum, maximum) : maximum;
    totals->count += count;
}

static void add_squares(hic_exact_sum *sum, double count, double value) {
    const double rounded = value * value;
    hic_exact_add_product(sum, count, rounded);
    hic_exact_add_product(sum, count, fma(value, value, -rounded));
}

void hic_add_tally(hic_totals *totals, const hic_tally *tally) {
    if (!tally->count)
        return;
    widen(totals, tally->count, tally->minimum, tally->maximum);
    hic_exact_add_product(&totals->sum, (double)tally->count, tally->origin);
    hic_exact_add(&totals->sum, tally->sum);
    add_squares(&totals->square_sum, (double)tally->count, tally->origin);
    hic_exact_add_product(&totals->square_sum, 2 * tally->origin, tally->sum);
    hic_exact_add(&totals->square_sum, tally->square_sum);
}

void hic_add_totals(hic_totals *totals, const hic_totals *other) {
    if (!other->count)
        return;
    widen(totals, other->count, other->minimum, other->maximum);
    hic_exact_add_sum(&totals->sum, &other->sum);
    hic_exact_add_sum(&totals->square_sum, &other->square_sum);
}

hic_statistics hic_statistics_of(const hic_totals *totals) {
    HIC_STRUCT(hic_statistics, statistics);
    if (!totals->count)
        return statistics;
    const double count = (double)totals->count;
    const double sum = hic_exact_value(&totals->sum);
    const double mean = HIC_CLAMP(sum / count, totals->minimum, totals->maximum);
    hic_exact_sum remainder = totals->sum;
    hic_exact_add(&remainder, -sum);

    /* The squares about the mean, still unrounded: they may be a tiny part of their terms. */
    hic_exact_sum spread = totals->square_sum;
    hic_exact_add_product(&spread, -2 * mean, sum);
    hic_exact_add_product(&spread, -2 * mean, hic_exact_value(&remainder));
    add_squares(&spread, count, mean);
    const double variance = hic_exact_value(&spread) / count;
    if (!isfinite(variance))
        return statistics;
    return (hic_statistics){sizeof statistics, totals->count, totals->minimum,
                            totals->maximum,   mean,          sqrt(HIC_MAX(variance, 0))};
}

void hic_put_totals(hic_bytes *bytes, const hic_totals *totals) {
    hic_put_varint(bytes, totals->count);
    if (!totals->count)
        return;
    hic_put_f64(bytes, totals->minimum);
    hic_put_f64(bytes, totals->maximum);
    hic_put_exact_sum(bytes, &totals->sum);
    hic_put_exact_sum(bytes, &totals->square_sum);
}

hic_totals hic_get_totals(hic_cursor *cursor) {
    hic_totals totals = {.count = hic_get_varint(cursor)};
    if (totals.count) {
        totals.minimum = hic_get_f64(cursor);
        totals.maximum = hic_get_f64(cursor);
        totals.sum = hic_get_exact_sum(cursor);
        totals.square_sum = hic_get_exact_sum(cursor);
    }
    return totals;
}
