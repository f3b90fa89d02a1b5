/* Blends in a palette's spare entries, and the way back to the source's own palette. */
#ifndef HIC_IMAGE_BLENDS_H
#define HIC_IMAGE_BLENDS_H

#include "image/image.h"

typedef struct hic_blend {
    uint32_t index;
    hic_colour colour;
} hic_blend;

static inline bool hic_has_blends(const hic_image *image, uint32_t band) {
    return hic_image_find_item(image, band, HIC_DOMAIN, HIC_KEY_BLENDS) != NULL;
}

/* The band has none yet. Indices rise, and leave no gap after the palette's end. */
hic_status hic_add_blends(hic_image *image, uint32_t band, const hic_blend *blends, size_t count,
                          hic_error *error);

/* In these two, `is_used` has an entry for every index of 16 bits. */
bool hic_uses_blends(const hic_image *image, uint32_t band, const bool *is_used);
/*
 * A blend that is used, or whose entry has been changed, stays as an ordinary entry. NULL for none
 * used.
 */
hic_status hic_remove_blends(hic_image *image, uint32_t band, const bool *is_used,
                             hic_error *error);

#endif
