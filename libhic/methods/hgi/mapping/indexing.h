/* The encoder's way from one band's samples to a mapping, indices and steps. */
#ifndef HIC_METHODS_HGI_MAPPING_INDEXING_H
#define HIC_METHODS_HGI_MAPPING_INDEXING_H

#include "methods/encoder.h"
#include "methods/hgi/mapping/mapping.h"

typedef struct hgi_indexed_band {
    hgi_mapping mapping;
    hgi_band band;
    hgi_steps steps;
    double spacing; /* between the values of adjacent indices, under a rate */
} hgi_indexed_band;

/* `step` overrides the source's coding. `object_blocks` is the grid's. */
hic_status hic_hgi_index_band(const hic_source *source, uint32_t band, double step,
                              const uint8_t *object_blocks, hgi_indexed_band *indexed,
                              hic_work *work);

/* Without loss or a table, for 8 and 16-bit integers: an index is a sample less the lowest. */
hic_status hic_hgi_index_plainly(const hic_source *source, uint32_t band, hgi_indexed_band *indexed,
                                 hic_work *work);

#endif
