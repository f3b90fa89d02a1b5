/* Written by scripts/train_hgi_rate.py. Do not edit. */
#ifndef HIC_METHODS_HGI_ESTIMATE_COEFFICIENTS_H
#define HIC_METHODS_HGI_ESTIMATE_COEFFICIENTS_H

/* For each product of two of: 1, 1 / sqrt(rate), and the three deviations. */
static const double hgi_estimate_coefficients[] = {
    -0.0150, /* 1 1 */
    0.0224,  /* 1 z0 */
    0.0525,  /* 1 z1 */
    0.1591,  /* 1 z2 */
    -0.2265, /* 1 z3 */
    0.1872,  /* z0 z0 */
    0.0165,  /* z0 z1 */
    -1.4708, /* z0 z2 */
    1.4767,  /* z0 z3 */
    -0.0622, /* z1 z1 */
    -0.2441, /* z1 z2 */
    0.3587,  /* z1 z3 */
    0.3114,  /* z2 z2 */
    0.0918,  /* z2 z3 */
    -0.6770, /* z3 z3 */
};

#endif
