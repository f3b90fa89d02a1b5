#include "tile/statistics.h"

#include <math.h>

#include "methods/method.h"
#include "tile/statistics_kernels.h"
#include "tile/validity.h"

const hic_sum_row_fn hic_statistics_kernels_portable[2] = {hic_sum_row_8, hic_sum_row_16};

static const hic_sum_row_fn *kernels_for(hic_cpu cpu) {
    return HIC_SELECT_KERNELS(cpu, hic_statistics_kernels_portable, hic_statistics_kernels);
}

static hic_tile_statistics sum_small_integers(const hic_pixel_layout *layout, const hic_tile *tile,
                                              uint32_t band, hic_cpu cpu) {
    const hic_planes *samples = &tile->samples;
    const size_t nbytes = hic_sample_nbytes(samples->type);
    const unsigned flip = hic_is_signed_integer(samples->type) ? 1u << (8 * nbytes - 1) : 0;
    hic_integer_sums sums = {.minimum = UINT32_MAX};
    uint8_t shown[HIC_MAX_TILE_SIZE];
    for (uint32_t y = 0; y < samples->height; y++) {
        const bool hides = hic_mark_shown(layout, tile, band, y, shown);
        kernels_for(cpu)[nbytes - 1](hic_row(samples, band, y), hides ? shown : NULL,
                                     samples->width, flip, &sums);
    }
    const double origin = 0.0 - flip;
    const uint32_t low_bits = (uint32_t)sums.square_sum;
    return (hic_tile_statistics){
        sums.count, sums.minimum + origin, sums.maximum + origin,
        origin,     (double)sums.sum,      (double)(sums.square_sum - low_bits),
        low_bits};
}

static hic_tile_statistics sum_reals(const hic_pixel_layout *layout, const hic_tile *tile,
                                     uint32_t band, double *reals) {
    const hic_planes *samples = &tile->samples;
    hic_tile_statistics sums = {.minimum = INFINITY, .maximum = -INFINITY};
    uint8_t shown[HIC_MAX_TILE_SIZE];
    for (uint32_t y = 0; y < samples->height; y++) {
        const bool hides = hic_mark_shown(layout, tile, band, y, shown);
        hic_samples_to_reals(hic_component_type(samples->type), hic_row(samples, band, y),
                             hic_is_complex(samples->type) ? 2 : 1, samples->width, reals);
        for (size_t x = 0; x < samples->width; x++) {
            const double value = reals[x] + 0.0; /* -0 becomes 0, so that ties have no order */
            if ((hides && !shown[x]) || !isfinite(value))
                continue;
            if (sums.count++ == 0)
                sums.origin = value;
            sums.minimum = HIC_MIN(sums.minimum, value);
            sums.maximum = HIC_MAX(sums.maximum, value);
            sums.sum += value - sums.origin;
            sums.square_sum += (value - sums.origin) * (value - sums.origin);
        }
    }
    return sums;
}

hic_tile_statistics *hic_statistics_of_tile(const hic_pixel_layout *layout, const hic_tile *tile,
                                            hic_work *work) {
    hic_tile_statistics *statistics =
        hic_arena_take(&work->arena, layout->band_count, sizeof *statistics);
    double *reals = hic_arena_take(&work->arena, tile->samples.width, sizeof *reals);
    if (!statistics || !reals)
        return NULL;
    for (uint32_t band = 0; band < layout->band_count; band++)
        statistics[band] = hic_sample_nbytes(layout->type) <= 2
                               ? sum_small_integers(layout, tile, band, work->cpu)
                               : sum_reals(layout, tile, band, reals);
    return statistics;
}

hic_tile_statistics *hic_statistics_of_pixel(const hic_pixel_layout *layout, const uint8_t *pixel,
                                             uint64_t count, hic_work *work) {
    hic_tile tile;
    if (!hic_tile_new(&tile, layout, 1, 1, &work->arena))
        return NULL;
    hic_tile_fill(&tile, layout, pixel);
    hic_tile_statistics *statistics = hic_statistics_of_tile(layout, &tile, work);
    for (uint32_t band = 0; statistics && band < layout->band_count; band++) {
        const double value = statistics[band].minimum;
        statistics[band] =
            (hic_tile_statistics){statistics[band].count * count, value, value, value, 0, 0, 0};
    }
    return statistics;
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

void hic_add_tile_statistics(hic_totals *totals, const hic_tile_statistics *sums) {
    if (!sums->count)
        return;
    widen(totals, sums->count, sums->minimum, sums->maximum);
    hic_exact_add_product(&totals->sum, (double)sums->count, sums->origin);
    hic_exact_add(&totals->sum, sums->sum);
    add_squares(&totals->square_sum, (double)sums->count, sums->origin);
    hic_exact_add_product(&totals->square_sum, 2 * sums->origin, sums->sum);
    hic_exact_add(&totals->square_sum, sums->square_sum);
    hic_exact_add(&totals->square_sum, sums->square_sum_remainder);
}

void hic_add_totals(hic_totals *totals, const hic_totals *other) {
    if (!other->count)
        return;
    widen(totals, other->count, other->minimum, other->maximum);
    hic_exact_add_sum(&totals->sum, &other->sum);
    hic_exact_add_sum(&totals->square_sum, &other->square_sum);
}

void hic_subtract_totals(hic_totals *totals, const hic_totals *part) {
    totals->count -= part->count;
    hic_exact_subtract_sum(&totals->sum, &part->sum);
    hic_exact_subtract_sum(&totals->square_sum, &part->square_sum);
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
