#include "methods/object_dct/jpeg_blocks_decoder.h"

#include <string.h>

#include "methods/object_dct/jpeg_blocks.h"
#include "methods/object_dct/libjpeg/reader.h"

static void unpack_grey(uint8_t *const block[3], size_t block_stride, uint8_t *pixels,
                        size_t pixel_stride) {
    for (size_t y = 0; y < HIC_BLOCK_SIDE; y++)
        memcpy(block[0] + y * block_stride, pixels + y * pixel_stride, HIC_BLOCK_SIDE);
}

hic_status hic_get_jpeg_blocks(const hic_blocks *blocks, uint8_t kind, hic_cursor *in,
                               hic_work *work) {
    block_walk walk = {blocks, kind, 0,
                       blocks->samples.count == 1 ? unpack_grey
                                                  : hic_dct_kernels_for(work->cpu)->unpack};
    hic_jpeg_picture picture;
    HIC_TRY(plan_picture(&walk, &picture, work));
    if (!picture.block_rows)
        return HIC_OK;
    const hic_cursor stream = hic_get_block(in);
    if (stream.failed)
        return hic_damaged(&work->error, "JPEG stream cut short");
    return hic_jpeg_read(&picture, stream, &work->error);
}
