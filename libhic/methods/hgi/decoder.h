/*
 * HGI, the method for imagery, elevation and photographs: lossless, within a bound,
 * or at a rate. docs/format/hgi.md specifies the payload. From the outside in:
 *
 *   budget.c    finds the step that meets a tile's budget, starting from estimate.c
 *   draft.c     lays out the segments, which decoder.c reads
 *   output.c    runs the grid's decoder into the target
 *   mapping/    samples to 16-bit indices and back, and side data: what an index does not hold
 *   grid/       the interpolation: its levels, its model, and the choice of filters and steps
 *   fit/        least squares
 *   rans/       the stream of symbols
 *   kernels/    the loops over one row, and the built-in distributions
 */
#ifndef HIC_METHODS_HGI_DECODER_H
#define HIC_METHODS_HGI_DECODER_H

#include "methods/method.h"

extern const hic_method hic_hgi_method;

#endif
