/* The two ways in which OBJECT_DCT codes a chosen part of a tile's 8 x 8 blocks. */
#ifndef HIC_METHODS_OBJECT_DCT_BLOCKS_H
#define HIC_METHODS_OBJECT_DCT_BLOCKS_H

#include "methods/object/flags.h"
#include "methods/object/quality.h"

typedef struct hic_blocks {
    hic_planes samples; /* one band or three, of whole blocks */
    hic_flags is_object;
} hic_blocks;

/* The blocks whose flag equals `kind`, packed side by side into one JPEG picture. */
hic_status hic_put_jpeg_blocks(const hic_blocks *blocks, uint8_t kind, hic_quality quality,
                               hic_bytes *out, hic_work *work);
hic_status hic_get_jpeg_blocks(const hic_blocks *blocks, uint8_t kind, hic_cursor *in,
                               hic_work *work);

/* The means of the background's blocks, as exact as those of the object at `quality`. */
hic_status hic_put_block_means(const hic_blocks *blocks, unsigned quality, hic_bytes *out,
                               hic_work *work);
hic_status hic_get_block_means(const hic_blocks *blocks, hic_cursor *in, hic_work *work);

#endif
