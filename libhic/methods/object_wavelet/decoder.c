#include "methods/object_wavelet/decoder.h"

#include "methods/object_wavelet/dequantiser.h"
#include "methods/object_wavelet/details.h"
#include "methods/object_wavelet/kernels.h"
#include "methods/object_wavelet/tile_header.h"

static bool get_header(tile_header *header, hic_cursor *in) {
    const uint8_t packed = hic_get_u8(in);
    header->steps.means = hic_get_varint_up_to(in, HIC_LARGEST_WAVELET_STEP);
    header->steps.fine = hic_get_varint_up_to(in, HIC_LARGEST_WAVELET_STEP);
    header->steps.coarse = hic_get_varint_up_to(in, HIC_LARGEST_WAVELET_STEP);
    bool is_valid = !in->failed && header->steps.means && header->steps.fine;
    for (int side = 0; side < SIDE_COUNT; side++) {
        header->margins[side] = packed >> 2 * side & 3;
        is_valid &= header->margins[side] <= MARGIN_CELLS;
    }
    return is_valid;
}

static inline int32_t nearest_sample(int32_t value, int32_t lowest, int32_t highest) {
    const int32_t whole = hic_wrap_add(value, 1 << (HIC_FRACTION_BITS - 1)) >> HIC_FRACTION_BITS;
    return HIC_CLAMP(whole, lowest, highest);
}

static void store_band(const hic_grid *means, const tile_header *header, const hic_target *target,
                       uint32_t band) {
    const hic_planes *samples = &target->samples;
    const size_t width = samples->width;
    const size_t bits = 8 * hic_sample_nbytes(samples->type);
    const int32_t lowest = hic_is_signed_integer(samples->type) ? -(1 << (bits - 1)) : 0;
    const int32_t highest = lowest + (1 << bits) - 1;
    const uint32_t cell_side = HIC_WAVELET_CELL >> target->level;
    for (uint32_t y = 0; y < samples->height; y++) {
        const int32_t *values = hic_grid_row(means, header->margins[TOP] * cell_side + y) +
                                header->margins[LEFT] * cell_side;
        void *restrict row = hic_row(samples, band, y);
        if (bits == 8)
            for (size_t x = 0; x < width; x++)
                ((uint8_t *)row)[x] = (uint8_t)nearest_sample(values[x], lowest, highest);
        else
            for (size_t x = 0; x < width; x++)
                ((uint16_t *)row)[x] = (uint16_t)nearest_sample(values[x], lowest, highest);
    }
}

static bool decode_bands(hic_bit_coder *coders, const tile_header *header, const hic_target *target,
                         uint32_t first, uint32_t count, hic_work *work) {
    hic_channel channels[HIC_COLOUR_BANDS];
    for (uint32_t i = 0; i < count; i++)
        if (!hic_channel_new(&channels[i], framed_side(header, LEFT, target->full_width),
                             framed_side(header, TOP, target->full_height), target->level,
                             &work->arena))
            return false;
    if (!hic_code_channels(coders, channels, count, target->level, header->steps.coarse,
                           &work->arena))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        hic_dequantise(&channels[i], kind_of(i, count), header->steps, target->level);
        hic_channel_merge(&channels[i], target->level, work->cpu);
    }
    if (count > 1)
        hic_merge_colours(channels, target->level);
    for (uint32_t i = 0; i < count; i++)
        store_band(&channels[i].means[target->level], header, target, first + i);
    return true;
}

static hic_status decode(hic_cursor segments[HIC_SEGMENT_COUNT], const hic_target *target,
                         hic_work *work) {
    tile_header header;
    if (!get_header(&header, &segments[0]))
        return hic_damaged(&work->error, "bad margins or steps");
    hic_bit_coder coders[HIC_SEGMENT_COUNT] = {0};
    const unsigned segment_count = HIC_SEGMENT_COUNT - target->level;
    for (unsigned i = 0; i < segment_count; i++)
        coders[i] = hic_coder_from(&segments[i]);

    const hic_arena_mark mark = hic_arena_here(&work->arena);
    for (uint32_t band = 0, count = 0; band < target->samples.count; band += count) {
        count = hic_band_set_size(band, target->samples.count);
        if (!decode_bands(coders, &header, target, band, count, work))
            return hic_no_memory(&work->error);
        hic_arena_rewind(&work->arena, mark);
        for (unsigned i = 0; i < segment_count; i++)
            if (segments[i].failed)
                return hic_damaged(&work->error, "subbands cut short");
    }
    for (unsigned i = 0; i < segment_count; i++)
        if (segments[i].left)
            return hic_damaged(&work->error, "bytes after the last subband");
    return HIC_OK;
}

static bool takes(hic_sample_type type, uint32_t band_count) {
    (void)band_count;
    return type <= HIC_INT16;
}

const hic_method hic_object_wavelet_method = {
    .id = HIC_METHOD_OBJECT_WAVELET,
    .version = 1,
    .name = "OBJECT_WAVELET",
    .takes_text = "8 and 16-bit integers",
    .has_levels = true,
    .uses_nodata_mask = true,
    .is_always_lossy = true,
    .takes = takes,
    .decode = decode,
};
