/* The means of the background's blocks. */
#ifndef HIC_METHODS_OBJECT_DCT_BLOCK_MEANS_H
#define HIC_METHODS_OBJECT_DCT_BLOCK_MEANS_H

#include "methods/object_dct/blocks.h"

/* The quantiser step is in eighths of a sample value. */
hic_status hic_put_block_means(const hic_blocks *blocks, uint8_t step_eighths, hic_bytes *out,
                               hic_work *work);
hic_status hic_get_block_means(const hic_blocks *blocks, hic_cursor *in, hic_work *work);

#endif
