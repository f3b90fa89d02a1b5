#include "tile/resample/palette_lookup.h"

#include <stdlib.h>
#include <string.h>

enum { CHANNEL_COUNT = 4 };

bool hic_can_blend(const hic_image *image, uint32_t band) {
    const size_t length = hic_image_palette(image, band, NULL, 0);
    return length && length <= HIC_MAX_BLENDED_PALETTE &&
           (image->type == HIC_UINT8 || image->type == HIC_UINT16);
}

static uint64_t fields_of(hic_colour colour) {
    return colour.alpha >> 8
               ? (uint64_t)(colour.red >> 8) | (uint64_t)(colour.green >> 8) << 16 |
                     (uint64_t)(colour.blue >> 8) << 32 | (uint64_t)(colour.alpha >> 8) << 48
               : 0;
}

static void list_candidates(hic_palette_lookup *lookup, int16_t *channels, uint16_t *indices) {
    const size_t stride = lookup->count;
    size_t count = 0;
    for (size_t i = 0; i < lookup->count; i++) {
        size_t first = 0;
        while (lookup->colours[first] != lookup->colours[i])
            first++;
        if (first < i || !lookup->colours[i])
            continue;
        for (int channel = 0; channel < CHANNEL_COUNT; channel++)
            channels[channel * stride + count] =
                (int16_t)(lookup->colours[i] >> 16 * channel & 0xff);
        indices[count++] = (uint16_t)i;
    }
    lookup->candidates = (hic_candidates){count, channels, channels + stride, channels + 2 * stride,
                                          channels + 3 * stride};
    lookup->candidate_indices = indices;
}

hic_palette_lookup *hic_palette_lookup_new(const hic_image *image, uint32_t band) {
    const size_t length = image->type == HIC_UINT8 ? 0 : hic_image_palette(image, band, NULL, 0);
    const size_t count = HIC_MAX(length, (size_t)UINT8_MAX + 1);
    hic_palette_lookup *lookup = calloc(
        1, sizeof *lookup + count * (sizeof(uint64_t) + sizeof(hic_colour) + sizeof(uint16_t)));
    if (!lookup)
        return NULL;
    uint64_t *colours = (uint64_t *)(lookup + 1);
    /* The palette lies where the candidates' channels will, until it is converted. */
    hic_colour *palette = (hic_colour *)(colours + count);
    hic_image_palette(image, band, palette, count);
    for (size_t i = 0; i < count; i++)
        colours[i] = fields_of(palette[i]);
    uint16_t nodata = 0;
    if (hic_image_nodata_sample(image, band, (uint8_t *)&nodata) && nodata < count)
        colours[nodata] = 0;
    *lookup = (hic_palette_lookup){.count = count, .colours = colours};
    list_candidates(lookup, (int16_t *)palette, (uint16_t *)(palette + count));
    return lookup;
}

bool hic_palette_lookups_agree(const hic_palette_lookup *a, const hic_palette_lookup *b) {
    if (!a || !b)
        return a == b;
    return a->count == b->count &&
           memcmp(a->colours, b->colours, a->count * sizeof *a->colours) == 0;
}
