/* What OBJECT_DCT's encoder and decoder share: a tile as blocks, and which are the object's. */
#ifndef HIC_METHODS_OBJECT_DCT_BLOCK_MASK_H
#define HIC_METHODS_OBJECT_DCT_BLOCK_MASK_H

#include "methods/object_common/numbers.h"
#include "methods/object_dct/blocks.h"
#include "methods/object_dct/libjpeg/picture.h"

enum { BLOCK_SHIFT = 3 };

typedef enum background_kind { BACKGROUND_NONE, BACKGROUND_MEANS, BACKGROUND_JPEG } background_kind;

static inline bool new_block_mask(hic_flags *mask, const hic_planes *tile, hic_arena *arena) {
    return hic_flags_new(mask, hic_level_side(tile->width, BLOCK_SHIFT),
                         hic_level_side(tile->height, BLOCK_SHIFT), arena);
}

static inline bool new_block_planes(hic_blocks *blocks, uint32_t count, hic_arena *arena) {
    return hic_planes_new(&blocks->samples, blocks->is_object.width * HIC_BLOCK_SIDE,
                          blocks->is_object.height * HIC_BLOCK_SIDE, count, HIC_UINT8, arena);
}

static inline bool is_whole_blocks(const hic_planes *tile) {
    return tile->width % HIC_BLOCK_SIDE == 0 && tile->height % HIC_BLOCK_SIDE == 0;
}

static inline hic_planes some_bands(const hic_planes *planes, uint32_t first, uint32_t count) {
    hic_planes bands = *planes;
    bands.data += first;
    bands.count = count;
    return bands;
}

static inline void code_mask(hic_bit_coder *coder, const hic_flags *mask) {
    hic_bit_model models[16] = {0};
    for (uint32_t y = 0; y < mask->height; y++) {
        uint8_t *row = hic_flags_row(mask, y);
        for (uint32_t x = 0; x < mask->width; x++) {
            unsigned context = x && row[x - 1];
            if (y) {
                const uint8_t *above = row - mask->width;
                context |= (x && above[x - 1]) << 1 | above[x] << 2 |
                           (x + 1 < mask->width && above[x + 1]) << 3;
            }
            row[x] = hic_code_bit(coder, &models[context], row[x]);
        }
    }
}

#endif
