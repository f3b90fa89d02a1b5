#ifndef HIC_HGI_ESTIMATE_COEFFICIENTS_H
#define HIC_HGI_ESTIMATE_COEFFICIENTS_H

static const double hgi_estimate_coefficients[] = {-0.2, 0.5, 0, 0, 0, 0, 0, 0,
                                                   0,    0,   0, 0, 0, 0, 0};

#endif
