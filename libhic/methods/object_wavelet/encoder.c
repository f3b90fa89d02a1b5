#include "methods/object_wavelet/encoder.h"

#include <string.h>

#include "methods/hgi/encoder.h"
#include "methods/object_common/grid_loader.h"
#include "methods/object_common/quality.h"
#include "methods/object_wavelet/decoder.h"
#include "methods/object_wavelet/details.h"
#include "methods/object_wavelet/quantiser.h"
#include "methods/object_wavelet/tile_header.h"

/* The step at quality 50 for 8-bit samples, which gives about the error of JPEG. */
enum { MIDDLE_STEP = 24 };

static void put_header(const tile_header *header, hic_bytes *out) {
    unsigned packed = 0;
    for (int side = 0; side < SIDE_COUNT; side++)
        packed |= header->margins[side] << 2 * side;
    hic_put_u8(out, (uint8_t)packed);
    hic_put_varint(out, header->steps.means);
    hic_put_varint(out, header->steps.fine);
    hic_put_varint(out, header->steps.coarse);
}

typedef struct encoder {
    const hic_source *framed; /* the tile with its margins */
    tile_header header;
    uint32_t width, height;
    hic_reach shown, object;
    hic_bit_coder coders[HIC_SEGMENT_COUNT];
} encoder;

static uint32_t step_for(const hic_source *source, unsigned quality) {
    const double type_scale = hic_sample_nbytes(source->samples.type) == 1 ? UINT8_MAX : UINT16_MAX;
    const double scale = source->coding.full_scale > 0 ? source->coding.full_scale : type_scale;
    /* Quality 100 has a step of one sample value, and no quality has less. */
    const double step = MIDDLE_STEP * hic_step_percent(quality) * scale / (100.0 * UINT8_MAX);
    const double fixed_point = HIC_MAX(step, 1) * (1 << HIC_FRACTION_BITS);
    return (uint32_t)HIC_MIN(fixed_point, HIC_LARGEST_WAVELET_STEP);
}

static uint8_t cells_beyond(uint32_t framed_side, uint32_t start, uint32_t tile_side) {
    return (uint8_t)(hic_divide_up(framed_side - start, HIC_WAVELET_CELL) -
                     hic_divide_up(tile_side, HIC_WAVELET_CELL));
}

static void plan_tile(encoder *state, const hic_source *source) {
    const hic_planes *tile = &source->samples;
    const uint32_t left = source->surround_left, top = source->surround_top;
    const hic_quality quality = hic_quality_at(source->coding.quality, &source->coding);
    state->framed = source->surround ? source->surround : source;
    state->header = (tile_header){
        .margins = {left / HIC_WAVELET_CELL, top / HIC_WAVELET_CELL,
                    cells_beyond(state->framed->samples.width, left, tile->width),
                    cells_beyond(state->framed->samples.height, top, tile->height)},
        .steps = {step_for(source, quality.of_means), step_for(source, quality.of_details), 0}};
    if (state->framed->object.count && source->coding.background_quality)
        state->header.steps.coarse = step_for(source, source->coding.background_quality);
    state->width = framed_side(&state->header, LEFT, tile->width);
    state->height = framed_side(&state->header, TOP, tile->height);
}

/* Finds the details that reach the tile's valid pixels, and those that reach the object. */
static bool find_reaches(encoder *state, const hic_source *source, hic_arena *arena) {
    hic_flags shown;
    hic_flags object;
    if (!hic_flags_new(&shown, state->width / 2, state->height / 2, arena))
        return false;
    const uint32_t left = source->surround_left / 2;
    const uint32_t top = source->surround_top / 2;
    const hic_flags from_tile = {shown.width, shown.height - top,
                                 hic_flags_row(&shown, top) + left};
    if (source->valid.count)
        hic_flags_mark(&from_tile, &source->valid, 1);
    else
        for (uint32_t y = 0; y < hic_level_side(source->samples.height, 1); y++)
            memset(hic_flags_row(&from_tile, y), 1, hic_level_side(source->samples.width, 1));
    if (!hic_find_reach(&state->shown, &shown, arena))
        return false;

    if (!state->framed->object.count)
        return true;
    if (!hic_flags_new(&object, shown.width, shown.height, arena))
        return false;
    hic_flags_mark(&object, &state->framed->object, 1);
    return hic_find_reach(&state->object, &object, arena);
}

static bool encode_bands(encoder *state, uint32_t first, uint32_t count, hic_work *work) {
    hic_channel channels[HIC_COLOUR_BANDS];
    for (uint32_t i = 0; i < count; i++)
        if (!hic_channel_new(&channels[i], state->width, state->height, 0, &work->arena) ||
            !hic_grid_load(&channels[i].means[0], state->framed, first + i, HIC_FRACTION_BITS,
                           &work->arena))
            return false;
    if (count > 1)
        hic_split_colours(channels);
    for (uint32_t i = 0; i < count; i++) {
        hic_channel_split(&channels[i], work->cpu);
        if (!hic_quantise(&channels[i], kind_of(i, count), state->header.steps, &state->shown,
                          state->framed->object.count ? &state->object : NULL, &work->arena))
            return false;
    }
    return hic_code_channels(state->coders, channels, count, 0, state->header.steps.coarse,
                             &work->arena);
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    encoder state;
    plan_tile(&state, source);
    if (!find_reaches(&state, source, &work->arena))
        return hic_no_memory(&work->error);
    put_header(&state.header, &segments[0]);
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        state.coders[i] = hic_coder_into(&segments[i]);

    const hic_arena_mark mark = hic_arena_here(&work->arena);
    for (uint32_t band = 0, count = 0; band < source->samples.count; band += count) {
        count = hic_band_set_size(band, source->samples.count);
        if (!encode_bands(&state, band, count, work))
            return hic_no_memory(&work->error);
        hic_arena_rewind(&work->arena, mark);
    }
    for (int i = 0; i < HIC_SEGMENT_COUNT; i++)
        hic_finish_arithmetic(&state.coders[i].writer);
    return HIC_OK;
}

const hic_encoder hic_object_wavelet_encoder = {
    .method = &hic_object_wavelet_method,
    .margin = MARGIN,
    .draft_encoder = &hic_hgi_encoder,
    .encode = encode,
};
