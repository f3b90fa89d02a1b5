/* Reading a tile's quantiser steps, coefficients and rims. */
#ifndef HIC_METHODS_JPEG_COEFFICIENTS_READER_H
#define HIC_METHODS_JPEG_COEFFICIENTS_READER_H

#include "base/bytes.h"
#include "base/work.h"
#include "methods/jpeg/tile.h"

/* Takes all that is left of `in`, into zeroed components. */
hic_status hic_jpeg_get_components(hic_cursor *in, hic_jpeg_tile *tile, hic_work *work);

struct jpeg_coder;
struct block_summary;

typedef struct hic_jpeg_reader_kernels {
    /* Returns false where the bytes run out. */
    bool (*read_component)(struct jpeg_coder *coder, const hic_jpeg_component *component,
                           struct block_summary *summaries);
} hic_jpeg_reader_kernels;

extern const hic_jpeg_reader_kernels hic_jpeg_portable_reader;
extern const hic_jpeg_reader_kernels hic_jpeg_reader_kernels_simd128, hic_jpeg_reader_kernels_avx2;

const hic_jpeg_reader_kernels *hic_jpeg_reader_for(hic_cpu cpu);

#endif
