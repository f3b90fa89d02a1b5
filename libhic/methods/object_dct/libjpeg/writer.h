/* Writes a sequential JPEG stream. */
#ifndef HIC_METHODS_OBJECT_DCT_LIBJPEG_WRITER_H
#define HIC_METHODS_OBJECT_DCT_LIBJPEG_WRITER_H

#include "methods/object_common/quality.h"
#include "methods/object_dct/libjpeg/picture.h"

/* The quantiser step of a block's mean, in eighths of a sample value. */
uint32_t hic_jpeg_mean_step(unsigned quality);

hic_status hic_jpeg_write(const hic_jpeg_picture *picture, hic_quality quality, hic_bytes *out,
                          hic_error *error);

#endif
