#include "methods/object_dct/jpeg_blocks_encoder.h"

#include <string.h>

#include "methods/object_dct/jpeg_blocks.h"
#include "methods/object_dct/libjpeg/writer.h"

static void pack_grey(uint8_t *const block[3], size_t block_stride, uint8_t *pixels,
                      size_t pixel_stride) {
    for (size_t y = 0; y < HIC_BLOCK_SIDE; y++)
        memcpy(pixels + y * pixel_stride, block[0] + y * block_stride, HIC_BLOCK_SIDE);
}

hic_status hic_put_jpeg_blocks(const hic_blocks *blocks, uint8_t kind, hic_quality quality,
                               hic_bytes *out, hic_work *work) {
    block_walk walk = {blocks, kind, 0,
                       blocks->samples.count == 1 ? pack_grey
                                                  : hic_dct_kernels_for(work->cpu)->pack};
    hic_jpeg_picture picture;
    HIC_TRY(plan_picture(&walk, &picture, work));
    if (!picture.block_rows)
        return HIC_OK;
    hic_bytes stream = {0};
    const hic_status status = hic_jpeg_write(&picture, quality, &stream, &work->error);
    hic_put_block(out, stream.data, stream.nbytes);
    hic_bytes_free(&stream);
    return status;
}
