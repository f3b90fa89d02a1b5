/*
 * What the model sees of a tile's pixels. A pixel is its samples' bytes, band after band, in one
 * integer. Its colour is that integer turned left by a byte or, where the tile lists its pixels,
 * its position in the list with its brightness in the place of green.
 */
#ifndef HIC_METHODS_MIXING_COLOURS_H
#define HIC_METHODS_MIXING_COLOURS_H

#include "entropy/bit_coder.h"

enum { MAX_PIXEL_NBYTES = 4, MAX_LISTED = 256 };
enum { FOURTH_SHIFT = 0, RED_SHIFT = 8, GREEN_SHIFT = 16, BLUE_SHIFT = 24 };

typedef struct colour_list {
    unsigned pixel_nbytes;
    unsigned count;         /* 0 where there is no list */
    bool stores_brightness; /* as a palette gives it; else it follows from the pixel */
    unsigned size_class;    /* 0 to 3 for up to 2, 8, 32 and 256 colours, and 4 without a list */
    uint32_t pixels[MAX_LISTED];
    uint32_t colours[MAX_LISTED];
    /* Without a list: a bit for each byte of a colour that varies, and the other bytes. */
    unsigned varying_bytes;
    uint32_t fixed_colour;
} colour_list;

static inline bool is_bilevel(const colour_list *list) { return list->count == 2; }

/* Such a tile is likely to hold blends, and detail that only exact repeats can explain. */
static inline bool has_many_colours(const colour_list *list) { return list->size_class >= 3; }

static inline int channel_of(uint32_t colour, unsigned shift) {
    return (int)(colour >> shift & 255);
}

static inline int brightness_of(uint32_t colour) { return channel_of(colour, GREEN_SHIFT); }

static inline uint32_t unlisted_colour(uint32_t pixel) { return pixel << 8 | pixel >> 24; }
static inline uint32_t unlisted_pixel(uint32_t colour) { return colour >> 8 | colour << 24; }

static inline uint32_t pixel_brightness(uint32_t pixel, unsigned nbytes) {
    const int weighted = channel_of(pixel, 0) + 2 * channel_of(pixel, 8) + channel_of(pixel, 16);
    return nbytes < 3 ? pixel & 255 : (uint32_t)weighted / 4;
}

/* An encoder has set all of the list, and a decoder `pixel_nbytes` in a zeroed one. */
void hic_mixing_code_colours(hic_bit_coder *coder, colour_list *list);

#endif
