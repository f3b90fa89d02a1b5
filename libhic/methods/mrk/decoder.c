#include "methods/mrk/decoder.h"

#include "methods/mrk/misses_decoder.h"
#include "methods/mrk/slice_coder.h"

static hic_status get_slice(const slice_coder *coder, const hic_planes *planes, uint32_t band,
                            size_t byte, hic_bit_reader *reader) {
    hic_mrk_guesses guesses;
    for (int i = 0; i < HIC_MRK_NEIGHBOURHOODS; i++)
        guesses.by_neighbours[i] = (uint8_t)hic_get_bits(reader, HIC_MRK_PLANES);

    const uint8_t *above = zero_row(coder);
    for (uint32_t y = 0; y < coder->height; y++) {
        if (y % coder->strip_height == 0)
            HIC_TRY(hic_mrk_get_misses(reader, coder->misses, strip_nbytes(coder, y), coder->work));
        uint8_t *row = gray_row(coder, y % 2);
        coder->kernels->apply_misses(miss_row(coder, y), above, guesses, row, coder->width);
        uint8_t *bytes = (uint8_t *)hic_row(planes, band, y) + byte;
        uint8_t *plain = coder->sample_nbytes == 1 ? bytes : plain_row(coder, y);
        coder->kernels->from_gray(row, upper_row(coder, byte, y), plain, coder->width);
        if (plain != bytes)
            hic_copy_samples(bytes, (ptrdiff_t)coder->sample_nbytes, plain, 1, coder->width, 1);
        above = row;
    }
    return HIC_OK;
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    const hic_planes *planes = &target->samples;
    slice_coder coder;
    HIC_TRY(start_coder(&coder, planes, 2, work));
    hic_bit_reader reader = hic_start_bits(&segments[0]);
    for (uint32_t band = 0; band < planes->count; band++)
        for (size_t byte = coder.sample_nbytes; byte-- > 0;)
            HIC_TRY(get_slice(&coder, planes, band, byte, &reader));
    hic_end_bits(&reader, &segments[0]);
    if (segments[0].failed || segments[0].left)
        return hic_damaged(&work->error, "slices do not end with their segment");
    if (planes->count >= HIC_MRK_COLOUR_BANDS)
        convert_colours(&coder, planes, true);
    return HIC_OK;
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    (void)band_count;
    return hic_is_integer(type);
}

const hic_method hic_mrk_method = {
    .id = HIC_METHOD_MRK,
    .version = 1,
    .name = "MRK",
    .takes_text = "integers",
    .takes = takes,
    .decode = decode,
};
