/* The pixels that libjpeg takes and gives. */
#ifndef HIC_METHODS_OBJECT_DCT_LIBJPEG_PICTURE_H
#define HIC_METHODS_OBJECT_DCT_LIBJPEG_PICTURE_H

#include "base/sizes.h"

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

#endif
