/* Reads a sequential JPEG stream. */
#ifndef HIC_METHODS_OBJECT_DCT_LIBJPEG_READER_H
#define HIC_METHODS_OBJECT_DCT_LIBJPEG_READER_H

#include "base/bytes.h"
#include "base/error.h"
#include "methods/object_dct/libjpeg/picture.h"

/* Refuses any stream but one sequential scan of this picture's shape, not subsampled. */
hic_status hic_jpeg_read(const hic_jpeg_picture *picture, hic_cursor stream, hic_error *error);

#endif
