/* Compares the brightness of a picture as it was read with that of the one to be written. */
#ifndef HIC_MAGICK_MOVEMENT_H
#define HIC_MAGICK_MOVEMENT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct picture_pair {
    const uint16_t *before, *after;
    size_t width, height;
} picture_pair;

/* Whether a change of colours or a light filter explains all of the difference. */
bool proves_unmoved(picture_pair pair, bool is_crop);

/* For a picture that may have been drawn on: whether more detail has moved than has stayed. */
bool shows_movement(picture_pair pair);

#endif
