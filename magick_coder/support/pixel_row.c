#include "support/pixel_row.h"

#include <stdlib.h>
#include <string.h>

static void make_opaque(pixel_row *row) {
    memset(row->channels[ALPHA], 0xff, row->width * sizeof(uint16_t));
}

bool row_init(coder_context *context, pixel_row *row) {
    row->width = context->image->columns;
    uint16_t *samples = coder_allocate(context, row->width, CHANNEL_COUNT * sizeof *samples);
    if (!samples)
        return false;
    for (size_t channel = 0; channel < CHANNEL_COUNT; channel++)
        row->channels[channel] = samples + channel * row->width;
    make_opaque(row);
    return true;
}

void row_free(pixel_row *row) { free(row->channels[0]); }

bool row_load(coder_context *context, const Image *image, size_t y, pixel_row *row) {
    const host_pixels pixels = host_get_pixels(image, (ssize_t)y, context->exception);
    if (!pixels.samples)
        return coder_fail(context, CacheError, "cannot get row %zu from the pixel cache", y);
    const size_t width = row->width;
    uint16_t *restrict red = row->channels[RED], *restrict green = row->channels[GREEN];
    uint16_t *restrict blue = row->channels[BLUE], *restrict alpha = row->channels[ALPHA];
    for (size_t x = 0; x < width; x++) {
        red[x] = from_quantum(GET_CHANNEL(pixels, x, Red));
        green[x] = from_quantum(GET_CHANNEL(pixels, x, Green));
        blue[x] = from_quantum(GET_CHANNEL(pixels, x, Blue));
        alpha[x] = from_quantum(GET_CHANNEL(pixels, x, Alpha));
    }
    if (!host_has_alpha(image))
        make_opaque(row);
    if (image->colorspace == CMYKColorspace) {
        for (size_t x = 0; x < width; x++)
            row->channels[BLACK][x] = from_quantum(GET_BLACK(pixels, x));
    } else if (pixels.has_index) {
        for (size_t x = 0; x < width; x++)
            row->channels[INDEX][x] = (uint16_t)GET_INDEX(pixels, x);
    }
    return true;
}

/* The weights have no common factor, so that few colours of a map share a brightness. */
static void compute_luma(const Image *image, const pixel_row *row, uint16_t *restrict luma) {
    enum { BACKGROUND = 25013 };
    uint16_t *const *channels = row->channels;
    for (size_t x = 0; x < row->width; x++)
        luma[x] = (uint16_t)((15271u * channels[RED][x] + 44029u * channels[GREEN][x] +
                              6236u * channels[BLUE][x]) >>
                             16);
    for (size_t x = 0; image->colorspace == CMYKColorspace && x < row->width; x++)
        luma[x] = narrow_sample(UINT16_MAX - luma[x], UINT16_MAX - channels[BLACK][x]);
    for (size_t x = 0; host_has_alpha(image) && x < row->width; x++)
        luma[x] = narrow_sample(luma[x], channels[ALPHA][x]) +
                  narrow_sample(BACKGROUND, UINT16_MAX - channels[ALPHA][x]);
}

bool load_luma(coder_context *context, size_t first_row, size_t row_count, uint16_t *luma) {
    pixel_row row = {0};
    bool is_loaded = row_init(context, &row);
    for (size_t y = 0; is_loaded && y < row_count; y++) {
        is_loaded = row_load(context, context->image, first_row + y, &row);
        compute_luma(context->image, &row, luma + y * row.width);
    }
    row_free(&row);
    return is_loaded;
}

bool row_store(coder_context *context, Image *image, size_t y, const pixel_row *row) {
    const host_pixels pixels = host_queue_pixels(image, (ssize_t)y, context->exception);
    if (!pixels.samples)
        return coder_fail(context, CacheError, "cannot put row %zu into the pixel cache", y);
    const size_t width = row->width;
    const uint16_t *restrict red = row->channels[RED], *restrict green = row->channels[GREEN];
    const uint16_t *restrict blue = row->channels[BLUE], *restrict alpha = row->channels[ALPHA];
    for (size_t x = 0; x < width; x++) {
        SET_CHANNEL(pixels, x, Red, to_quantum(red[x]));
        SET_CHANNEL(pixels, x, Green, to_quantum(green[x]));
        SET_CHANNEL(pixels, x, Blue, to_quantum(blue[x]));
        SET_CHANNEL(pixels, x, Alpha, to_quantum(alpha[x]));
    }
    if (image->colorspace == CMYKColorspace) {
        for (size_t x = 0; x < width; x++)
            SET_BLACK(pixels, x, to_quantum(row->channels[BLACK][x]));
    } else if (pixels.has_index) {
        for (size_t x = 0; x < width; x++)
            SET_INDEX(pixels, x, (Quantum)row->channels[INDEX][x]);
    }
    return SyncAuthenticPixels(image, context->exception) ||
           coder_fail(context, CacheError, "cannot put row %zu into the pixel cache", y);
}
