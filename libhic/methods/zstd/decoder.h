/*
 * ZSTD, the method that takes anything: one Zstandard frame of the planes, each
 * split into its bytes and optionally differenced along the rows.
 */
#ifndef HIC_METHODS_ZSTD_DECODER_H
#define HIC_METHODS_ZSTD_DECODER_H

#include "methods/method.h"

extern const hic_method hic_zstd_method;

#endif
