#include "image/blends.h"

#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "base/sizes.h"

enum { MAX_BITS = 16 };

/* The item holds these two as varints, then an entry for each blend. */
typedef struct own_palette {
    uint32_t length;
    uint32_t bits; /* the item HIC_KEY_BITS where the blends displaced it, else 0 */
    hic_cursor entries;
} own_palette;

typedef struct blend_entry {
    uint32_t index;
    hic_colour blend, own;
} blend_entry;

static own_palette own_palette_of(const hic_image *image, uint32_t band) {
    const hic_item *item = hic_image_find_item(image, band, HIC_DOMAIN, HIC_KEY_BLENDS);
    own_palette own = {.entries =
                           item ? hic_cursor_on(item->value, item->value_nbytes) : (hic_cursor){0}};
    own.length = hic_get_varint_up_to(&own.entries, UINT16_MAX + 1);
    own.bits = hic_get_varint_up_to(&own.entries, MAX_BITS);
    return own;
}

static bool next_entry(hic_cursor *entries, blend_entry *entry) {
    entry->index = hic_get_varint_up_to(entries, UINT16_MAX);
    const uint8_t *colours = hic_get_bytes(entries, 2 * sizeof(hic_colour));
    if (!colours || entries->failed)
        return false;
    memcpy(&entry->blend, colours, sizeof entry->blend);
    memcpy(&entry->own, colours + sizeof entry->blend, sizeof entry->own);
    return true;
}

/* With zeroed room for more entries. To be freed; NULL when out of memory. */
static hic_colour *palette_of(const hic_image *image, uint32_t band, size_t room, size_t *length) {
    *length = hic_image_palette(image, band, NULL, 0);
    hic_colour *colours = calloc(*length + room + 1, sizeof *colours);
    if (colours)
        hic_image_palette(image, band, colours, *length);
    return colours;
}

static hic_status set_palette_with(hic_image *image, uint32_t band, const hic_colour *colours,
                                   size_t length, const hic_bytes *blends, hic_error *error) {
    if (blends->failed)
        return hic_no_memory(error);
    HIC_TRY(hic_image_set_palette(image, band, colours, length, error));
    return hic_image_set_item(image, band, HIC_DOMAIN, HIC_KEY_BLENDS, blends->data, blends->nbytes,
                              error);
}

hic_status hic_add_blends(hic_image *image, uint32_t band, const hic_blend *blends, size_t count,
                          hic_error *error) {
    size_t length = 0;
    hic_colour *colours = palette_of(image, band, count, &length);
    if (!colours)
        return hic_no_memory(error);
    const double bits = hic_image_number(image, band, HIC_DOMAIN, HIC_KEY_BITS, 0);
    const bool displaces_bits =
        count && bits >= 1 && bits < hic_bit_length(blends[count - 1].index);
    hic_bytes item = {0};
    hic_put_varint(&item, length);
    hic_put_varint(&item, displaces_bits ? (uint64_t)bits : 0);
    for (size_t i = 0; i < count; i++) {
        hic_put_varint(&item, blends[i].index);
        hic_put_bytes(&item, &blends[i].colour, sizeof(hic_colour));
        hic_put_bytes(&item, &colours[blends[i].index], sizeof(hic_colour));
        colours[blends[i].index] = blends[i].colour;
        length = HIC_MAX(length, blends[i].index + 1);
    }
    const hic_status status = set_palette_with(image, band, colours, length, &item, error);
    hic_bytes_free(&item);
    free(colours);
    return status == HIC_OK && displaces_bits
               ? hic_image_set_text(image, band, HIC_DOMAIN, HIC_KEY_BITS, NULL, error)
               : status;
}

bool hic_uses_blends(const hic_image *image, uint32_t band, const bool *is_used) {
    own_palette own = own_palette_of(image, band);
    for (blend_entry entry; next_entry(&own.entries, &entry);)
        if (is_used[entry.index] && entry.blend.alpha)
            return true;
    return false;
}

/* Gives the new length. */
static size_t restore_entries(own_palette own, const bool *is_used, hic_colour *colours,
                              size_t length) {
    size_t kept_length = own.length;
    size_t blended_length = own.length;
    for (blend_entry entry; next_entry(&own.entries, &entry) && entry.index < length;) {
        blended_length = HIC_MAX(blended_length, entry.index + 1);
        /* A transparent one only fills the place of the nodata value. */
        if ((is_used && is_used[entry.index] && entry.blend.alpha) ||
            memcmp(&colours[entry.index], &entry.blend, sizeof entry.blend) != 0)
            kept_length = HIC_MAX(kept_length, entry.index + 1);
        else
            colours[entry.index] = entry.own;
    }
    return length == blended_length ? kept_length : length;
}

hic_status hic_remove_blends(hic_image *image, uint32_t band, const bool *is_used,
                             hic_error *error) {
    if (!hic_has_blends(image, band))
        return HIC_OK;
    size_t length = 0;
    hic_colour *colours = palette_of(image, band, 0, &length);
    if (!colours)
        return hic_no_memory(error);
    const own_palette own = own_palette_of(image, band);
    length = restore_entries(own, is_used, colours, length);
    const hic_status status =
        set_palette_with(image, band, colours, length, &(hic_bytes){0}, error);
    free(colours);
    return status == HIC_OK && own.bits && length == own.length
               ? hic_image_set_number(image, band, HIC_DOMAIN, HIC_KEY_BITS, own.bits, error)
               : status;
}

hic_status hic_image_remove_blends(hic_image *image, hic_error *error) {
    for (uint32_t band = 0; band < image->band_count; band++)
        HIC_TRY(hic_remove_blends(image, band, NULL, error));
    return HIC_OK;
}
