#include "methods/mixing/colours.h"

/* A byte's bit length in unary, then its bits below the highest. */
typedef struct byte_model {
    hic_bit_model is_longer[8];
} byte_model;

static uint32_t code_plain(hic_bit_coder *coder, unsigned bit_count, uint32_t value) {
    uint32_t coded = 0;
    while (bit_count--)
        coded = 2 * coded + hic_code_bit_with_chance(coder, 32768, value >> bit_count & 1);
    return coded;
}

/* Modulo 256. */
static uint32_t code_difference(hic_bit_coder *coder, byte_model *model, uint32_t difference) {
    const uint32_t folded = (difference << 1 ^ (difference & 128 ? 255 : 0)) & 255;
    unsigned length = 0;
    while (length < 8 && hic_code_bit(coder, &model->is_longer[length], folded >> length != 0))
        length++;
    const uint32_t coded = length ? 1U << (length - 1) | code_plain(coder, length - 1, folded) : 0;
    return (coded >> 1 ^ (coded & 1 ? 255 : 0)) & 255;
}

static uint32_t code_byte(hic_bit_coder *coder, byte_model *model, uint32_t expected,
                          uint32_t value) {
    return (expected + code_difference(coder, model, value - expected)) & 255;
}

static void code_entries(hic_bit_coder *coder, colour_list *list) {
    byte_model models[MAX_PIXEL_NBYTES] = {0};
    byte_model brightness_model = {0};
    uint32_t previous = 0;
    uint32_t brightness = 0;
    for (unsigned i = 0; i < list->count; i++) {
        uint32_t pixel = 0;
        /* In a list of greys or tints, each byte changes as the one before it did. */
        uint32_t change = 0;
        for (unsigned byte = 0; byte < list->pixel_nbytes; byte++) {
            const unsigned shift = 8 * byte;
            const uint32_t value = code_byte(coder, &models[byte], (previous >> shift) + change,
                                             list->pixels[i] >> shift);
            change = list->pixel_nbytes >= 3 && byte < 2 ? value - (previous >> shift) : 0;
            pixel |= value << shift;
        }
        brightness = list->stores_brightness ? code_byte(coder, &brightness_model, brightness,
                                                         (uint32_t)brightness_of(list->colours[i]))
                                             : pixel_brightness(pixel, list->pixel_nbytes);
        list->pixels[i] = previous = pixel;
        list->colours[i] = brightness << GREEN_SHIFT | i;
    }
}

void hic_mixing_code_colours(hic_bit_coder *coder, colour_list *list) {
    if (code_plain(coder, 1, list->count > 0)) {
        list->count = 1 + code_plain(coder, 8, list->count - 1);
        list->stores_brightness = code_plain(coder, 1, list->stores_brightness);
        list->size_class = (list->count > 2U) + (list->count > 8U) + (list->count > 32U);
        code_entries(coder, list);
        list->fixed_colour = list->colours[0];
        return;
    }
    list->size_class = 4;
    list->varying_bytes = code_plain(coder, 4, list->varying_bytes);
    for (unsigned byte = 0; byte < 4; byte++)
        if (!(list->varying_bytes >> byte & 1))
            list->fixed_colour |= code_plain(coder, 8, list->fixed_colour >> 8 * byte) << 8 * byte;
}
