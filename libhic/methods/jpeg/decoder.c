#include "methods/jpeg/decoder.h"

#include "methods/jpeg/coefficients/reader.h"
#include "methods/jpeg/pixels.h"

static bool are_flags_valid(unsigned flags, uint32_t component_count) {
    const bool is_halved = flags & (HIC_JPEG_HALF_WIDTH | HIC_JPEG_HALF_HEIGHT);
    if ((flags && component_count != 3) || (flags & HIC_JPEG_REPEATS && !is_halved))
        return false;
    return (!(flags & (HIC_JPEG_LEFT_RIM | HIC_JPEG_RIGHT_RIM)) ||
            hic_jpeg_interpolates(flags, HIC_JPEG_HALF_WIDTH)) &&
           (!(flags & (HIC_JPEG_TOP_RIM | HIC_JPEG_BOTTOM_RIM)) ||
            hic_jpeg_interpolates(flags, HIC_JPEG_HALF_HEIGHT));
}

static hic_jpeg_seams get_seams(hic_cursor *in, unsigned flags, unsigned half) {
    hic_jpeg_seams seams = {0};
    if (hic_jpeg_interpolates(flags, half))
        seams.period = hic_get_varint_up_to(in, HIC_JPEG_MAX_PERIOD);
    if (seams.period)
        seams.first = 1 + hic_get_varint_up_to(in, seams.period - 1);
    return seams;
}

hic_status hic_jpeg_get_tile(hic_cursor *in, hic_jpeg_tile *tile, hic_work *work) {
    tile->flags = hic_get_u8(in);
    tile->column_seams = get_seams(in, tile->flags, HIC_JPEG_HALF_WIDTH);
    tile->row_seams = get_seams(in, tile->flags, HIC_JPEG_HALF_HEIGHT);
    if (in->failed || !are_flags_valid(tile->flags, tile->component_count))
        return hic_damaged(&work->error, "bad JPEG sampling");
    if (!hic_jpeg_make_components(tile, &work->arena))
        return hic_no_memory(&work->error);
    return hic_jpeg_get_components(in, tile, work);
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    hic_jpeg_tile tile = {.width = target->samples.width,
                          .height = target->samples.height,
                          .component_count = target->samples.count};
    HIC_TRY(hic_jpeg_get_tile(&segments[0], &tile, work));
    return hic_jpeg_to_pixels(&tile, &target->samples, work);
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    return type == HIC_UINT8 && band_count <= HIC_JPEG_MAX_COMPONENTS;
}

const hic_method hic_jpeg_method = {
    .id = HIC_METHOD_JPEG,
    .version = 1,
    .name = "JPEG",
    .takes_text = "the JPEG data of up to 4 bands of uint8",
    .takes = takes,
    .decode = decode,
};
