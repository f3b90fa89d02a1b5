/* Reads the JPEG pictures of jpeg_blocks.h. */
#ifndef HIC_METHODS_OBJECT_DCT_JPEG_BLOCKS_DECODER_H
#define HIC_METHODS_OBJECT_DCT_JPEG_BLOCKS_DECODER_H

#include "methods/object_dct/blocks.h"

hic_status hic_get_jpeg_blocks(const hic_blocks *blocks, uint8_t kind, hic_cursor *in,
                               hic_work *work);

#endif
