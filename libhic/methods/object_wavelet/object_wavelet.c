/*
 * OBJECT_WAVELET, after Ivanov, Lyubarsky and Lomonosov: wavelet coding in which the
 * details of the background are dropped, or quantised coarsely. The payload is
 * specified in docs/format/object_wavelet.md.
 *
 * A tile is transformed together with a margin of its neighbours' pixels, and keeps
 * every value that reaches into it. So it decodes alone, yet to the pixels that one
 * transform of the whole image would give, and tiles meet without a seam.
 */
#include <string.h>

#include "methods/encoder_registry.h"
#include "methods/object_wavelet/details.h"
#include "methods/object_wavelet/kernels.h"
#include "methods/object_wavelet/quantiser.h"
#include "methods/registry.h"

/* No value from further away has an effect on the tile. */
enum { MARGIN_CELLS = 2, MARGIN = MARGIN_CELLS * HIC_WAVELET_CELL };

/* The step at quality 50 for 8-bit samples, which gives about the error of JPEG. */
enum { MIDDLE_STEP = 24 };

enum { LEFT, TOP, RIGHT, BOTTOM, SIDE_COUNT };

typedef struct tile_header {
    uint8_t margins[SIDE_COUNT]; /* in cells */
    hic_wavelet_steps steps;
} tile_header;

static void put_header(const tile_header *header, hic_bytes *out) {
    unsigned packed = 0;
    for (int side = 0; side < SIDE_COUNT; side++)
        packed |= header->margins[side] << 2 * side;
    hic_put_u8(out, (uint8_t)packed);
    hic_put_varint(out, header->steps.means);
    hic_put_varint(out, header->steps.fine);
    hic_put_varint(out, header->steps.coarse);
}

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

/* The side of what is transformed: margins, and the tile in whole cells. */
static uint32_t framed_side(const tile_header *header, int first_side, uint32_t tile_side) {
    return HIC_WAVELET_CELL * (header->margins[first_side] + header->margins[first_side + RIGHT] +
                               hic_divide_up(tile_side, HIC_WAVELET_CELL));
}

static hic_channel_kind kind_of(uint32_t channel, uint32_t count) {
    return count == 1 ? HIC_GREY : (hic_channel_kind)(HIC_LUMA + channel);
}

/* ---- Encoding ---- */

typedef struct encoder {
    const hic_source *framed; /* the tile with its margins */
    tile_header header;
    uint32_t width, height;
    hic_reach shown, object;
    hic_number_coder coders[HIC_SEGMENT_COUNT];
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
        state.coders[i] = hic_number_writer(&segments[i]);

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

/* ---- Decoding ---- */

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

static bool decode_bands(hic_number_coder *coders, const tile_header *header,
                         const hic_target *target, uint32_t first, uint32_t count, hic_work *work) {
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
    hic_number_coder coders[HIC_SEGMENT_COUNT] = {0};
    const unsigned segment_count = HIC_SEGMENT_COUNT - target->level;
    for (unsigned i = 0; i < segment_count; i++)
        coders[i] = hic_number_reader(&segments[i]);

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

const hic_encoder hic_object_wavelet_encoder = {
    .method = &hic_object_wavelet_method,
    .margin = MARGIN,
    .draft_encoder = &hic_hgi_encoder,
    .encode = encode,
};
