#include "methods/mixing/encoder.h"

#include <stdlib.h>
#include <string.h>

#include "methods/mixing/scan.h"

enum { SLOT_BITS = 11, SLOT_COUNT = 1 << SLOT_BITS };

/* With fewer colours a tile has few blends, and their brightness costs more than it saves. */
enum { MIN_BLENDING_COUNT = 33 };

typedef struct tile_encoder {
    tile_scan scan;
    const hic_planes *samples;
    uint16_t slots[SLOT_COUNT]; /* a hash table of positions in the list, plus 1 */
    uint32_t *pixels;           /* one row */
    size_t change_count;        /* of pixels that differ from the one to their left */
} tile_encoder;

static uint16_t *slot_of(tile_encoder *encoder, uint32_t pixel) {
    const colour_list *list = &encoder->scan.model.list;
    uint32_t at = pixel * HASH_FACTOR >> (32 - SLOT_BITS);
    while (encoder->slots[at] && list->pixels[encoder->slots[at] - 1] != pixel)
        at = (at + 1) % SLOT_COUNT;
    return &encoder->slots[at];
}

static void load_pixels(const hic_planes *planes, uint32_t y, uint32_t *restrict pixels) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    const size_t width = planes->width;
    memset(pixels, 0, width * sizeof *pixels);
    for (uint32_t band = 0; band < planes->count; band++) {
        const void *row = hic_row(planes, band, y);
        if (nbytes == 1)
            for (size_t x = 0; x < width; x++)
                pixels[x] |= (uint32_t)((const uint8_t *)row)[x] << 8 * band;
        else if (nbytes == 2)
            for (size_t x = 0; x < width; x++)
                pixels[x] |= (uint32_t)((const uint16_t *)row)[x] << 16 * band;
        else
            memcpy(pixels, row, width * sizeof *pixels);
    }
}

/* Where the pixels that equal the one at `x` end. */
static uint32_t end_of_equal(const tile_encoder *encoder, uint32_t x) {
    const uint32_t *from = encoder->pixels + x;
    if (from[1] != from[0])
        return x + 1;
    return x +
           encoder->scan.model.kernels->run_length(from, from, *from, encoder->samples->width - x);
}

/* Lists the pixels as they come, or finds the bytes that vary if they are too many. */
static void list_pixels(tile_encoder *encoder) {
    colour_list *list = &encoder->scan.model.list;
    uint32_t set_in_any = 0;
    uint32_t set_in_all = UINT32_MAX;
    bool is_full = false;
    for (uint32_t y = 0; y < encoder->samples->height; y++) {
        load_pixels(encoder->samples, y, encoder->pixels);
        for (uint32_t x = 0; x < encoder->samples->width; x = end_of_equal(encoder, x)) {
            const uint32_t pixel = encoder->pixels[x];
            encoder->change_count++;
            set_in_any |= pixel;
            set_in_all &= pixel;
            uint16_t *slot = is_full ? NULL : slot_of(encoder, pixel);
            if (!slot || *slot)
                continue;
            is_full = list->count == MAX_LISTED;
            if (!is_full) {
                list->pixels[list->count++] = pixel;
                *slot = (uint16_t)list->count;
            }
        }
    }
    if (!is_full)
        return;
    list->count = 0;
    for (unsigned byte = 0; byte < 4; byte++)
        if (channel_of(unlisted_colour(set_in_any ^ set_in_all), 8 * byte))
            list->varying_bytes |= 1U << byte;
        else
            list->fixed_colour |= unlisted_colour(set_in_all) & 255U << 8 * byte;
}

static uint32_t palette_brightness(const hic_source *source, size_t entry) {
    uint32_t pixel = 0;
    if (entry < source->palette_count)
        memcpy(&pixel, source->palette + 4 * entry, sizeof pixel);
    return pixel_brightness(pixel, sizeof pixel);
}

static void sort_by_brightness(tile_encoder *encoder, const hic_source *source) {
    colour_list *list = &encoder->scan.model.list;
    uint64_t keys[MAX_LISTED];
    list->stores_brightness = source->palette && list->count >= MIN_BLENDING_COUNT;
    for (unsigned i = 0; i < list->count; i++) {
        const uint32_t pixel = list->pixels[i];
        const uint64_t brightness = list->stores_brightness
                                        ? palette_brightness(source, pixel)
                                        : pixel_brightness(pixel, list->pixel_nbytes);
        keys[i] = brightness << 32 | pixel;
    }
    qsort(keys, list->count, sizeof *keys, hic_compare_u64);
    memset(encoder->slots, 0, sizeof encoder->slots);
    for (unsigned i = 0; i < list->count; i++) {
        list->pixels[i] = (uint32_t)keys[i];
        list->colours[i] = (uint32_t)(keys[i] >> 32) << GREEN_SHIFT | i;
        *slot_of(encoder, list->pixels[i]) = (uint16_t)(i + 1);
    }
}

static void load_colours(tile_encoder *encoder, uint32_t y, uint32_t *colours) {
    const colour_list *list = &encoder->scan.model.list;
    load_pixels(encoder->samples, y, encoder->pixels);
    for (uint32_t x = 0; x < encoder->samples->width;) {
        const uint32_t pixel = encoder->pixels[x];
        const uint32_t colour =
            list->count ? list->colours[*slot_of(encoder, pixel) - 1] : unlisted_colour(pixel);
        for (const uint32_t end = end_of_equal(encoder, x); x < end; x++)
            colours[x] = colour;
    }
}

static void write_pass(tile_encoder *encoder, bool is_grid) {
    tile_scan *scan = &encoder->scan;
    hic_mixing_start_pass(scan, is_grid);
    for (uint32_t y = 0; y < scan->height; y++) {
        uint32_t *colours = next_row(scan);
        load_colours(encoder, is_grid ? GRID_STEP * y : y, colours);
        for (size_t x = 0; is_grid && x < scan->width; x++)
            colours[x] = colours[GRID_STEP * x];
        hic_mixing_code_row(scan);
    }
    hic_finish_arithmetic_short(&scan->model.bits.writer);
}

/*
 * More counters save about 1% for each doubling, and soon cost far more than that in cache misses.
 */
static unsigned counter_bits_for(const tile_encoder *encoder) {
    const colour_list *list = &encoder->scan.model.list;
    const unsigned extra_bits = is_bilevel(list) ? 3 : list->count == 0;
    const size_t area = (size_t)encoder->samples->width * encoder->samples->height;
    const unsigned by_detail = hic_bit_length(encoder->change_count) + 1 + extra_bits;
    const unsigned by_area = HIC_MAX(hic_bit_length(area - 1), 18) - 3 + extra_bits;
    const unsigned bits = HIC_MIN(by_detail, by_area);
    return HIC_CLAMP(bits, (unsigned)MIN_COUNTER_BITS, (unsigned)MAX_COUNTER_BITS);
}

hic_status hic_mixing_encode(const hic_source *source, const mixing_kernels *kernels,
                             hic_bytes segments[HIC_SEGMENT_COUNT], hic_work *work) {
    const hic_planes *samples = &source->samples;
    tile_encoder encoder = {.samples = samples, .scan.model.kernels = kernels};
    tile_model *model = &encoder.scan.model;
    model->list.pixel_nbytes = (unsigned)hic_pixel_nbytes(samples);
    encoder.pixels = hic_arena_take_zeroed(&work->arena, samples->width + GROUP, sizeof(uint32_t));
    if (!encoder.pixels)
        return hic_no_memory(&work->error);
    list_pixels(&encoder);
    sort_by_brightness(&encoder, source);

    const unsigned counter_bits = counter_bits_for(&encoder);
    hic_put_u8(&segments[0], (uint8_t)counter_bits);
    model->bits = hic_coder_into(&segments[0]);
    hic_mixing_code_colours(&model->bits, &model->list);
    if (!hic_mixing_start_scan(&encoder.scan, samples->width, samples->height, counter_bits,
                               &work->arena))
        return hic_no_memory(&work->error);
    write_pass(&encoder, true);
    model->bits = hic_coder_into(&segments[1]);
    write_pass(&encoder, false);
    return HIC_OK;
}

static hic_status encode(const hic_source *source, hic_bytes segments[HIC_SEGMENT_COUNT],
                         hic_work *work) {
    return hic_mixing_encode(source, hic_mixing_kernels_for(work->cpu), segments, work);
}

const hic_encoder hic_mixing_encoder = {
    .method = &hic_mixing_method,
    .encode = encode,
};
