/* The encoder's choice of steps for each pass. */
#ifndef HIC_METHODS_HGI_GRID_QUANTISER_H
#define HIC_METHODS_HGI_GRID_QUANTISER_H

#include "methods/hgi/grid/level.h"

hgi_quantiser hic_hgi_choose_quantiser(hgi_plane_id id, const hgi_steps *steps);

/* From how many 256ths of a step a residual is rounded up. */
unsigned hic_hgi_choose_threshold(const hgi_steps *steps);

#endif
