/* The description of a raster: its shape, and items for the whole image and for each band. */
#ifndef HIC_IMAGE_IMAGE_H
#define HIC_IMAGE_IMAGE_H

#include "base/error.h"

typedef struct hic_item_list {
    hic_item *items; /* each item's strings are one allocation, starting at `domain` */
    size_t count, capacity;
} hic_item_list;

struct hic_image {
    uint32_t width, height, band_count, mask_count;
    hic_sample_type type;
    hic_item_list *lists; /* the whole image's, then each band's */
};

/* Adds a copy of the item without looking for an older one. */
hic_status hic_append_item(hic_item_list *list, const hic_item *item, hic_error *error);

/* Writes the band's nodata value as a sample. False where it has none that its type holds. */
bool hic_image_nodata_sample(const hic_image *image, uint32_t band, uint8_t *sample);

bool hic_has_palette(const hic_image *image);

#endif
