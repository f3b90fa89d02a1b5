#include "write/colormap.h"

#include <stdlib.h>

static uint64_t key_of(hic_colour colour) {
    return colour.red | (uint64_t)colour.green << 16 | (uint64_t)colour.blue << 32 |
           (uint64_t)colour.alpha << 48;
}

/* The slot that holds the colour, or the empty one where it belongs. */
static uint32_t *find_slot(const colormap_index *map, uint64_t key) {
    const size_t last = ((size_t)1 << map->slot_bits) - 1;
    size_t slot = key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - map->slot_bits);
    while (map->slots[slot] && key_of(map->colours[map->slots[slot] - 1]) != key)
        slot = (slot + 1) & last;
    return &map->slots[slot];
}

bool colormap_init(coder_context *context, colormap_index *map) {
    const Image *image = context->image;
    map->count = image->colors;
    for (map->slot_bits = 2; (size_t)1 << map->slot_bits < 4 * map->count;)
        map->slot_bits++;
    map->colours = coder_allocate(context, map->count, sizeof *map->colours);
    map->slots = coder_allocate(context, (size_t)1 << map->slot_bits, sizeof *map->slots);
    if (!map->colours || !map->slots)
        return false;
    for (size_t i = 0; i < map->count; i++) {
        const host_colour *entry = &image->colormap[i];
        map->colours[i] = (hic_colour){
            from_quantum(entry->red), from_quantum(entry->green), from_quantum(entry->blue),
            host_has_alpha(image) ? from_quantum(host_colour_alpha(entry)) : UINT16_MAX};
        uint32_t *slot = find_slot(map, key_of(map->colours[i]));
        if (!*slot)
            *slot = (uint32_t)i + 1;
    }
    return true;
}

void colormap_free(colormap_index *map) {
    free(map->colours);
    free(map->slots);
    *map = (colormap_index){0};
}

bool colormap_index_row(const colormap_index *map, pixel_row *row) {
    const uint16_t *red = row->channels[RED], *green = row->channels[GREEN];
    const uint16_t *blue = row->channels[BLUE], *alpha = row->channels[ALPHA];
    uint16_t *index = row->channels[INDEX];
    for (size_t x = 0; x < row->width; x++) {
        const uint64_t key = key_of((hic_colour){red[x], green[x], blue[x], alpha[x]});
        /* An index that is right stays, which tells duplicate entries apart. */
        if (index[x] < map->count && key_of(map->colours[index[x]]) == key)
            continue;
        const uint32_t slot = *find_slot(map, key);
        if (!slot)
            return false;
        index[x] = (uint16_t)(slot - 1);
    }
    return true;
}
