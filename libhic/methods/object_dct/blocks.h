/* A tile's 8 x 8 blocks, which OBJECT_DCT codes as JPEG or as their means. */
#ifndef HIC_METHODS_OBJECT_DCT_BLOCKS_H
#define HIC_METHODS_OBJECT_DCT_BLOCKS_H

#include "methods/method.h"
#include "methods/object_common/flags.h"

typedef struct hic_blocks {
    hic_planes samples; /* one band or three, of whole blocks */
    hic_flags is_object;
} hic_blocks;

#endif
