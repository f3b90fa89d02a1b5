/* Writes a tile's whole payload: the mappings, the object's blocks, the side data and the grid. */
#ifndef HIC_METHODS_HGI_DRAFT_H
#define HIC_METHODS_HGI_DRAFT_H

#include "methods/encoder.h"
#include "methods/hgi/grid/encoder.h"

/* A tile that is coded but for its finest level. It lives in the arena. */
typedef struct hgi_draft {
    hgi_grid grid;
    hgi_steps *steps; /* for each of the grid's bands, as is the next */
    double *spacings;
    hgi_encoder *encoder; /* NULL where every band is constant */
} hgi_draft;

/*
 * With a `step` of 0 both keep the source's bounds. Otherwise it is the quantiser's
 * mean step in the samples' units; an infinite one leaves each band one value.
 * The second completes segment 2, and may be tried again after cutting that back.
 */
hic_status hic_hgi_put_draft(const hic_source *source, double step, hgi_draft *draft,
                             hic_bytes segments[HIC_SEGMENT_COUNT], hic_work *work);
hic_status hic_hgi_put_finest(const hgi_draft *draft, double step, hic_bytes *segment);

#endif
