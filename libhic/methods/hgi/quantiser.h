/* The encoder's choice of steps for each pass. */
#ifndef HIC_HGI_QUANTISER_H
#define HIC_HGI_QUANTISER_H

#include "methods/hgi/level.h"

hgi_quantiser hic_hgi_choose_quantiser(hgi_place place, const hgi_steps *steps);

/* From how many 256ths of a step a residual is rounded up. */
unsigned hic_hgi_choose_threshold(const hgi_steps *steps);

#endif
