/* Linear least squares by the normal equations. */
#ifndef HIC_METHODS_HGI_FIT_LEAST_SQUARES_H
#define HIC_METHODS_HGI_FIT_LEAST_SQUARES_H

#include "methods/hgi/kernels/kernels.h"

enum { HGI_MAX_TERMS = 2 * HGI_MAX_PAIRS, HGI_BATCH = 8 * HGI_CHUNK };

/* The terms are one for each unknown, then the target. */
typedef struct hgi_equations {
    const hgi_kernels *kernels;
    unsigned unknown_count;
    size_t size;    /* of a row of `sums` */
    size_t pending; /* samples in `batch` */
    _Alignas(32) float batch[HGI_MAX_TERMS][HGI_BATCH];
    double sums[HGI_MAX_TERMS * HGI_MAX_TERMS]; /* the lower triangle */
} hgi_equations;

void hic_hgi_start_equations(hgi_equations *equations, const hgi_kernels *kernels,
                             unsigned unknown_count);

/* Where the caller writes one term of the next chunk of samples. */
static inline float *hgi_next_terms(hgi_equations *equations, unsigned term) {
    return equations->batch[term] + equations->pending;
}

void hic_hgi_add_chunk(hgi_equations *equations);
void hic_hgi_finish_equations(hgi_equations *equations);

/* Replaces the sums with their Cholesky factor. */
void hic_hgi_factor_equations(hgi_equations *equations);
/*
 * After factoring: a solution in whole multiples of `unit`, each at most `limit`
 * of them. Returns its squared error; with a limit of 0, the target's own.
 */
double hic_hgi_solve_in_units(const hgi_equations *equations, double unit, int limit,
                              int *multiples);

/* Without factoring: improves a solution in which no unknown is negative. */
void hic_hgi_solve_non_negative(const hgi_equations *equations, double *solution);

#endif
