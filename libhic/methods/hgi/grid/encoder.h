/* Codes a grid's bands. */
#ifndef HIC_METHODS_HGI_GRID_ENCODER_H
#define HIC_METHODS_HGI_GRID_ENCODER_H

#include "methods/hgi/grid/grid.h"

typedef struct hgi_encoder hgi_encoder;

/* Appends the first two segments. The encoder lives in the arena. */
hic_status hic_hgi_encode_coarse(const hgi_grid *grid, const hgi_steps *steps,
                                 hic_bytes segments[2], hic_work *work, hgi_encoder **encoder);
/* Appends the last segment. It may be tried again with other steps. */
hic_status hic_hgi_encode_finest(const hgi_encoder *encoder, const hgi_steps *steps,
                                 hic_bytes *segment);

#endif
