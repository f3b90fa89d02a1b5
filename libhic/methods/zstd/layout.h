/* What ZSTD's frame holds. */
#ifndef HIC_METHODS_ZSTD_LAYOUT_H
#define HIC_METHODS_ZSTD_LAYOUT_H

#include "base/planes.h"

typedef enum row_filter { FILTER_NONE, FILTER_DIFFERENCE } row_filter;

static inline size_t raw_nbytes(const hic_planes *planes) {
    return hic_row_nbytes(planes) * planes->height * planes->count;
}

#endif
