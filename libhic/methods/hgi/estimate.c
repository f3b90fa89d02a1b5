/*
 * The paper's estimate of the largest error that a rate allows: a quadratic form of
 * 1 / sqrt(rate) and three deviations of plain interpolation's residuals. The deviations
 * are taken relative to their sum, so that one form serves every bit depth.
 */
#include "methods/hgi/estimate.h"

#include <math.h>

#include "base/sizes.h"
#include "methods/hgi/estimate_coefficients.h"

enum { FEATURE_COUNT = 4, COARSE_LEVEL = 2, ROWS_SAMPLED = 32 };

/* The largest error is this share of the step, by the quantiser's threshold. */
#define ERROR_PER_STEP 0.6
/* The form is fitted between these rates, in bits a sample. */
#define LOWEST_RATE 0.25
#define HIGHEST_RATE 4.0

typedef struct moments {
    double sum, count;
} moments;

/* Residuals next to nodata, NaN and infinities are left out. */
static void add_residual(moments *squares, double residual) {
    if (fabs(residual) < 1e150) {
        squares->sum += residual * residual;
        squares->count++;
    }
}

static double deviation(moments squares) { return sqrt(squares.sum / HIC_MAX(squares.count, 1)); }

static void load_row(const hic_planes *samples, uint32_t band, uint32_t y, unsigned level,
                     double nodata, double *row) {
    const uint32_t width = hic_level_side(samples->width, level);
    hic_samples_to_reals(samples->type, hic_row(samples, band, y << level), (size_t)1 << level,
                         width, row);
    for (uint32_t x = 0; x < width; x++)
        row[x] = row[x] == nodata ? NAN : row[x];
}

/* Adds the residuals of the cells' centres, and of their top and left edges. */
static void measure_band(const hic_planes *samples, uint32_t band, unsigned level, double nodata,
                         double *rows, moments *centres, moments *edges) {
    const uint32_t width = hic_level_side(samples->width, level);
    const uint32_t height = hic_level_side(samples->height, level);
    const double *top = rows;
    const double *middle = rows + width;
    const double *bottom = middle + width;
    for (uint32_t y = 0; y + 2 < height; y += 2 * HIC_MAX(height / 2 / ROWS_SAMPLED, 1)) {
        for (uint32_t i = 0; i < 3; i++)
            load_row(samples, band, y + i, level, nodata, rows + (size_t)i * width);
        for (uint32_t x = 0; x + 2 < width; x += 2) {
            add_residual(centres,
                         middle[x + 1] - (top[x] + top[x + 2] + bottom[x] + bottom[x + 2]) / 4);
            add_residual(edges, top[x + 1] - (top[x] + top[x + 2]) / 2);
            add_residual(edges, middle[x] - (top[x] + bottom[x]) / 2);
        }
    }
}

static double quadratic_form(const double features[FEATURE_COUNT + 1]) {
    const double *coefficient = hgi_estimate_coefficients;
    double sum = 0;
    for (int i = 0; i <= FEATURE_COUNT; i++)
        for (int j = i; j <= FEATURE_COUNT; j++)
            sum += *coefficient++ * features[i] * features[j];
    return sum;
}

hic_status hic_hgi_estimate_step(const hic_planes *samples, const uint8_t *const *nodata,
                                 double rate, double *step, hic_work *work) {
    double *rows = hic_arena_take(&work->arena, 3 * (size_t)samples->width, sizeof *rows);
    if (!rows)
        return hic_no_memory(&work->error);
    moments coarse_centres = {0};
    moments coarse_edges = {0};
    moments centres = {0};
    moments edges = {0};
    for (uint32_t band = 0; band < samples->count; band++) {
        double missing = NAN;
        if (nodata && nodata[band])
            hic_samples_to_reals(samples->type, nodata[band], 1, 1, &missing);
        measure_band(samples, band, COARSE_LEVEL, missing, rows, &coarse_centres, &coarse_edges);
        measure_band(samples, band, 0, missing, rows, &centres, &edges);
    }
    const double sum = deviation(coarse_centres) + deviation(centres) + deviation(edges);
    *step = 1;
    if (sum > 0) {
        const double features[] = {1, 1 / sqrt(HIC_CLAMP(rate, LOWEST_RATE, HIGHEST_RATE)),
                                   deviation(coarse_centres) / sum, deviation(centres) / sum,
                                   deviation(edges) / sum};
        /* Past the fitted rates, each further bit halves the step. */
        const int further_bits = (int)HIC_CLAMP(rate - HIGHEST_RATE, 0, 64);
        *step =
            ldexp(sum * HIC_MAX(quadratic_form(features), 0.01) / ERROR_PER_STEP, -further_bits);
    }
    return HIC_OK;
}
