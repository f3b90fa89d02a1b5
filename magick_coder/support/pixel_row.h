/* One row of an ImageMagick image, with a plain array for each channel. */
#ifndef HIC_MAGICK_PIXEL_ROW_H
#define HIC_MAGICK_PIXEL_ROW_H

#include "support/context.h"

/* Cyan, magenta and yellow are held as red, green and blue; grey fills all three. */
enum { RED, GREEN, BLUE, BLACK, ALPHA, INDEX, CHANNEL_COUNT };

/* Channels run from 0 to 65535, but for INDEX. An image without alpha reads as opaque. */
typedef struct pixel_row {
    size_t width;
    uint16_t *channels[CHANNEL_COUNT];
} pixel_row;

/* Makes a row as wide as context->image, opaque and otherwise 0. */
bool row_init(coder_context *context, pixel_row *row);
void row_free(pixel_row *row);

/* `image` must be as wide as the row. INDEX may be stale, or left as it was. */
bool row_load(coder_context *context, const Image *image, size_t y, pixel_row *row);
bool row_store(coder_context *context, Image *image, size_t y, const pixel_row *row);

/* The brightness of some rows of context->image, as seen before a grey background. */
bool load_luma(coder_context *context, size_t first_row, size_t row_count, uint16_t *luma);

/* From 0..65535 to 0..`largest` and back, rounding as ImageMagick does. */
static inline uint16_t narrow_sample(uint32_t value, uint32_t largest) {
    return (uint16_t)((value * largest + UINT16_MAX / 2) / UINT16_MAX);
}

static inline uint16_t widen_sample(uint32_t value, uint32_t largest) {
    return (uint16_t)((value * UINT16_MAX + largest / 2) / largest);
}

#endif
