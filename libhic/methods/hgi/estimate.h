/* A first step for a rate, found without coding the tile. */
#ifndef HIC_METHODS_HGI_ESTIMATE_H
#define HIC_METHODS_HGI_ESTIMATE_H

#include "methods/method.h"

/* The paper's estimate of the step that gives a tile `rate` bits a sample; it is above 0. */
hic_status hic_hgi_estimate_step(const hic_planes *samples, const uint8_t *const *nodata,
                                 double rate, double *step, hic_work *work);

#endif
