/* What the two decoders share: the way from a grid's rows to the target's samples. */
#ifndef HIC_METHODS_HGI_OUTPUT_H
#define HIC_METHODS_HGI_OUTPUT_H

#include "methods/hgi/mapping/mapping.h"

typedef struct hgi_output_band {
    hgi_mapping mapping;
    uint32_t number; /* in the target */
} hgi_output_band;

typedef struct hgi_output {
    const hic_planes *samples;
    hgi_grid grid;
    hgi_output_band *bands; /* for each of the grid's */
} hgi_output;

/* With a grid of samples that has no bands yet. */
hic_status hic_hgi_start_output(hgi_output *output, const hic_target *target, hic_work *work);

/* The grid's band for one of the target's. */
hgi_band hic_hgi_band_of(const hic_target *target, const hgi_output_band *band);

/* Adds the band to the grid, or writes it at once if it is constant. */
hic_status hic_hgi_add_band(hgi_output *output, const hgi_output_band *band, hgi_band coded,
                            hic_work *work);

/* Decodes the grid from what is left of the segments. */
hic_status hic_hgi_finish_output(hgi_output *output, hic_cursor segments[HIC_SEGMENT_COUNT],
                                 hic_work *work);

#endif
