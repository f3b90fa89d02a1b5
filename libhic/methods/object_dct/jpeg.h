/* Sequential JPEG streams through libjpeg, which here never prints, exits or leaks. */
#ifndef HIC_METHODS_OBJECT_DCT_JPEG_H
#define HIC_METHODS_OBJECT_DCT_JPEG_H

#include "methods/object/quality.h"

enum { HIC_BLOCK_SIDE = 8 };

/* A picture that passes through a buffer one row of blocks at a time. */
typedef struct hic_jpeg_picture {
    uint32_t block_columns, block_rows;
    uint32_t band_count; /* 1 for grey, 3 for RGB */
    uint8_t *buffer;     /* HIC_BLOCK_SIDE packed rows of pixels */
    /* Called to fill the buffer when writing, and to empty it when reading. */
    void (*exchange)(const struct hic_jpeg_picture *picture, uint32_t block_row);
    void *user;
} hic_jpeg_picture;

/* The quantiser step of a block's mean, in eighths of a sample value. */
uint32_t hic_jpeg_mean_step(unsigned quality);

hic_status hic_jpeg_write(const hic_jpeg_picture *picture, hic_quality quality, hic_bytes *out,
                          hic_error *error);

/* Refuses any stream but one sequential scan of this picture's shape, not subsampled. */
hic_status hic_jpeg_read(const hic_jpeg_picture *picture, hic_cursor stream, hic_error *error);

#endif
