#include "methods/hgi/fit/least_squares.h"

#include <math.h>
#include <string.h>

void hic_hgi_start_equations(hgi_equations *equations, const hgi_kernels *kernels,
                             unsigned unknown_count) {
    const size_t size = hic_round_up(unknown_count + 1, 4);
    equations->kernels = kernels;
    equations->unknown_count = unknown_count;
    equations->size = size;
    equations->pending = 0;
    memset(equations->batch, 0, size * sizeof equations->batch[0]);
    memset(equations->sums, 0, size * size * sizeof equations->sums[0]);
}

static void add_batch(hgi_equations *equations) {
    equations->kernels->add_products((const float *)equations->batch, equations->size, HGI_BATCH,
                                     equations->sums);
    equations->pending = 0;
}

void hic_hgi_add_chunk(hgi_equations *equations) {
    equations->pending += HGI_CHUNK;
    if (equations->pending == HGI_BATCH)
        add_batch(equations);
}

void hic_hgi_finish_equations(hgi_equations *equations) {
    if (equations->pending == 0)
        return;
    for (unsigned term = 0; term <= equations->unknown_count; term++)
        memset(hgi_next_terms(equations, term), 0,
               (HGI_BATCH - equations->pending) * sizeof(float));
    add_batch(equations);
}

void hic_hgi_factor_equations(hgi_equations *equations) {
    for (size_t i = 0; i <= equations->unknown_count; i++) {
        double *row = equations->sums + i * equations->size;
        /* The ridge keeps terms that repeat one another from taking huge weights. */
        const double ridge = row[i] * 1e-5 + 1e-2;
        for (size_t j = 0; j <= i; j++) {
            const double *other = equations->sums + j * equations->size;
            double rest = row[j];
            for (size_t k = 0; k < j; k++)
                rest -= row[k] * other[k];
            row[j] = j < i ? rest / other[j] : sqrt(HIC_MAX(rest, 0) + ridge);
        }
    }
}

/* Each unknown is rounded in turn, and those that remain make up for it (Babai's method). */
double hic_hgi_solve_in_units(const hgi_equations *equations, double unit, int limit,
                              int *multiples) {
    const size_t count = equations->unknown_count;
    double rests[HGI_MAX_TERMS];
    memcpy(rests, equations->sums + count * equations->size, (count + 1) * sizeof *rests);
    double error = rests[count] * rests[count];
    for (size_t i = count; i-- > 0;) {
        const double *row = equations->sums + i * equations->size;
        const double ideal = rests[i] / (row[i] * unit);
        multiples[i] = (int)(HIC_CLAMP(ideal, -limit, limit) + (ideal < 0 ? -0.5 : 0.5));
        for (size_t j = 0; j <= i; j++)
            rests[j] -= row[j] * unit * multiples[i];
        error += rests[i] * rests[i];
    }
    return error;
}

void hic_hgi_solve_non_negative(const hgi_equations *equations, double *solution) {
    enum { SWEEP_COUNT = 12 };
    const size_t count = equations->unknown_count;
    const double *sums = equations->sums;
    for (int sweep = 0; sweep < SWEEP_COUNT; sweep++)
        for (size_t i = 0; i < count; i++) {
            double rest = sums[count * equations->size + i];
            for (size_t j = 0; j < count; j++)
                rest -= sums[HIC_MAX(i, j) * equations->size + HIC_MIN(i, j)] * solution[j];
            const double own = sums[i * equations->size + i];
            if (own > 0)
                solution[i] = HIC_MAX(solution[i] + rest / own, 0);
        }
}
