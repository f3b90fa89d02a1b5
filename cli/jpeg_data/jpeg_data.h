/* Shows libhic the JPEG data in an input, which must stay open while tiles are written. */
#ifndef CLI_JPEG_DATA_JPEG_DATA_H
#define CLI_JPEG_DATA_JPEG_DATA_H

#include "tiff/blocks.h"

hic_jpeg_source jpeg_data_of_file(input_file *file);
/* It has no `read` unless the directory is compressed by JPEG. */
hic_jpeg_source jpeg_data_of_tiff(tiff_blocks *blocks);

#endif
