/*
 * Fitting a pass's filters to a sample of its plane. This is the encoder's choice
 * alone. It uses only IEEE arithmetic in a fixed order, so all machines agree.
 */
#ifndef HIC_METHODS_HGI_GRID_FIT_H
#define HIC_METHODS_HGI_GRID_FIT_H

#include "methods/hgi/fit/least_squares.h"
#include "methods/hgi/grid/model.h"

enum { HGI_MAX_SAMPLED_CHUNKS = 64 };

typedef struct hgi_chunk {
    uint32_t x, y;
    int16_t steps[HGI_CHUNK];
    int16_t contexts[HGI_CHUNK], symbols[HGI_CHUNK];
} hgi_chunk;

/* Working memory, and chunks spread evenly over one plane. */
typedef struct hgi_fitter {
    const hgi_kernels *kernels;
    unsigned shape; /* of the last pass that was fitted */
    hgi_plane_id id;
    hgi_chunk chunks[HGI_MAX_SAMPLED_CHUNKS];
    unsigned chunk_count;
    double sampled_count, coded_count; /* of samples that have a step */
    hgi_equations equations;
    /* The sampled symbols that have a step, as positions in a family's costs. */
    uint8_t tables[HGI_MAX_SAMPLED_CHUNKS * HGI_CHUNK], tokens[HGI_MAX_SAMPLED_CHUNKS * HGI_CHUNK];
} hgi_fitter;

void hic_hgi_sample_plane(hgi_fitter *fitter, hgi_plane_id id, const hgi_quantiser *quantiser,
                          unsigned chunk_count);

/* Improves the weights, where that is worth their bits. The plane holds the source's values. */
void hic_hgi_fit_prediction(hgi_fitter *fitter, hgi_pass *pass);

/*
 * Likewise the scale and the family, once the plane is quantised to `symbols`,
 * whose rows have the level's stride. Returns the bits that they will take.
 */
double hic_hgi_fit_scale(hgi_fitter *fitter, const int16_t *symbols, hgi_pass *pass);

#endif
