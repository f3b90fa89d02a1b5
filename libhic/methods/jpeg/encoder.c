#include "methods/jpeg/encoder.h"

#include "methods/jpeg/coefficients/writer.h"
#include "methods/jpeg/decoder.h"

static void put_seams(hic_bytes *out, hic_jpeg_seams seams, unsigned flags, unsigned half) {
    if (!hic_jpeg_interpolates(flags, half))
        return;
    hic_put_varint(out, seams.period);
    if (seams.period)
        hic_put_varint(out, seams.first - 1);
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    const hic_jpeg_tile *tile = source->jpeg;
    hic_bytes *out = &segments[0];
    hic_put_u8(out, (uint8_t)tile->flags);
    put_seams(out, tile->column_seams, tile->flags, HIC_JPEG_HALF_WIDTH);
    put_seams(out, tile->row_seams, tile->flags, HIC_JPEG_HALF_HEIGHT);
    return hic_jpeg_put_components(out, tile, work);
}

const hic_encoder hic_jpeg_encoder = {
    .method = &hic_jpeg_method,
    .encode = encode,
};
