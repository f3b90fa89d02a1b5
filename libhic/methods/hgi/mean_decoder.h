/*
 * HGI_MEAN: HGI's lossless coder on a pyramid of rounded 2 x 2 means, for files with
 * averaged overviews. docs/format/hgi_mean.md specifies the payload. It differs from HGI in
 * grid/means.c, in the taps of grid/model.c, and in having none but the plainest mapping.
 */
#ifndef HIC_METHODS_HGI_MEAN_DECODER_H
#define HIC_METHODS_HGI_MEAN_DECODER_H

#include "methods/method.h"

extern const hic_method hic_hgi_mean_method;

#endif
