/* Writes the JPEG pictures of jpeg_blocks.h. */
#ifndef HIC_METHODS_OBJECT_DCT_JPEG_BLOCKS_ENCODER_H
#define HIC_METHODS_OBJECT_DCT_JPEG_BLOCKS_ENCODER_H

#include "methods/object_common/quality.h"
#include "methods/object_dct/blocks.h"

/* The blocks whose flag equals `kind`, packed side by side into one JPEG picture. */
hic_status hic_put_jpeg_blocks(const hic_blocks *blocks, uint8_t kind, hic_quality quality,
                               hic_bytes *out, hic_work *work);

#endif
