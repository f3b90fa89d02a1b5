/* A pixel's bytes as the matrices that QUAD codes. */
#ifndef HIC_METHODS_QUAD_PIXEL_BYTES_H
#define HIC_METHODS_QUAD_PIXEL_BYTES_H

#include "entropy/huffman.h"
#include "methods/quad/matrix.h"

enum { LARGEST_PIXEL_NBYTES = sizeof(uint64_t), MAX_COLOURS = HIC_BYTE_VALUES };

/* The first of a row's samples' bytes that stand at `byte` within the packed pixel. */
static inline uint8_t *byte_row(const hic_planes *planes, size_t byte, uint32_t y) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    return (uint8_t *)hic_row(planes, (uint32_t)(byte / nbytes), y) + byte % nbytes;
}

/* One byte of every pixel: the band itself where samples are bytes, or else `scratch`. */
static inline hic_quad_matrix byte_matrix(const hic_planes *planes, size_t byte,
                                          const hic_quad_matrix *scratch) {
    if (hic_sample_nbytes(planes->type) > 1)
        return *scratch;
    return (hic_quad_matrix){planes->data[byte], planes->row_stride, planes->width, planes->height};
}

#endif
