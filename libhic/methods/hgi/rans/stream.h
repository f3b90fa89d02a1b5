/*
 * The symbols of one segment: interleaved rANS, and a bit stream for the tokens
 * that the tables do not reach. The bit stream also holds the passes' settings.
 */
#ifndef HIC_METHODS_HGI_RANS_STREAM_H
#define HIC_METHODS_HGI_RANS_STREAM_H

#include <string.h>

#include "methods/hgi/kernels/row.h"

enum { KERNEL_OVERRUN = 16 };

/* The escapes of 64 symbols from `start`. */
static inline uint64_t escape_mask(const hgi_row *row, uint32_t start) {
    uint64_t mask = 0;
    memcpy(&mask, row->escapes + start / HGI_GROUP, sizeof mask);
    return row->width - start < 64 ? mask & ((UINT64_C(1) << (row->width - start)) - 1) : mask;
}

#endif
