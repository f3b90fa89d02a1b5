#include "image/image.h"

#include <stdlib.h>
#include <string.h>

#include "base/platform/text.h"

hic_status hic_image_new(uint32_t width, uint32_t height, uint32_t band_count, hic_sample_type type,
                         hic_image **image, hic_error *error) {
    *image = NULL;
    if (width < 1 || width > HIC_MAX_SIDE || height < 1 || height > HIC_MAX_SIDE)
        return hic_fail(error, HIC_ERROR_LIMIT,
                        "a raster of %u x %u pixels cannot be stored: a side is from 1 to %u",
                        width, height, HIC_MAX_SIDE);
    if (band_count < 1 || band_count > HIC_MAX_BANDS)
        return hic_fail(error, HIC_ERROR_LIMIT,
                        "a raster of %u bands cannot be stored: it needs from 1 to %u", band_count,
                        HIC_MAX_BANDS);
    if (!hic_sample_nbytes(type))
        return hic_fail(error, HIC_ERROR_ARGUMENT, "unknown sample type %d", (int)type);

    hic_image *made = malloc(sizeof *made);
    hic_item_list *lists = calloc(band_count + 1, sizeof *lists);
    if (!made || !lists) {
        free(made);
        free(lists);
        return hic_no_memory(error);
    }
    *made = (hic_image){width, height, band_count, 0, type, lists};
    *image = made;
    return HIC_OK;
}

static hic_status copy_items(const hic_image *source, hic_image *copy, hic_error *error) {
    for (uint32_t list = 0; list <= source->band_count; list++)
        for (size_t i = 0; i < source->lists[list].count; i++)
            HIC_TRY(hic_append_item(&copy->lists[list], &source->lists[list].items[i], error));
    return HIC_OK;
}

hic_status hic_image_copy(const hic_image *source, uint32_t width, uint32_t height,
                          hic_image **image, hic_error *error) {
    HIC_TRY(hic_image_new(width, height, source->band_count, source->type, image, error));
    (*image)->mask_count = source->mask_count;
    const hic_status status = copy_items(source, *image, error);
    if (status != HIC_OK) {
        hic_image_free(*image);
        *image = NULL;
    }
    return status;
}

static void free_item(const hic_item *item) { free((void *)item->domain); }

void hic_image_free(hic_image *image) {
    if (!image)
        return;
    for (uint32_t list = 0; list <= image->band_count; list++) {
        for (size_t i = 0; i < image->lists[list].count; i++)
            free_item(&image->lists[list].items[i]);
        free(image->lists[list].items);
    }
    free(image->lists);
    free(image);
}

uint32_t hic_image_width(const hic_image *image) { return image->width; }
uint32_t hic_image_height(const hic_image *image) { return image->height; }
uint32_t hic_image_band_count(const hic_image *image) { return image->band_count; }
hic_sample_type hic_image_sample_type(const hic_image *image) { return image->type; }
uint32_t hic_image_mask_count(const hic_image *image) { return image->mask_count; }

hic_status hic_image_set_mask_count(hic_image *image, uint32_t count, hic_error *error) {
    if (count > 1 && count != image->band_count)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "a raster of %u bands cannot have %u masks",
                        image->band_count, count);
    image->mask_count = count;
    return HIC_OK;
}

static hic_item_list *list_of(const hic_image *image, uint32_t band) {
    if (band == HIC_WHOLE_IMAGE)
        return &image->lists[0];
    return band < image->band_count ? &image->lists[band + 1] : NULL;
}

hic_status hic_append_item(hic_item_list *list, const hic_item *item, hic_error *error) {
    /* `item` may lie in the array that is about to move. */
    const hic_item given = *item;
    if (list->count == list->capacity) {
        const size_t capacity = 2 * list->capacity + 2;
        hic_item *items = realloc(list->items, capacity * sizeof *items);
        if (!items)
            return hic_no_memory(error);
        list->items = items;
        list->capacity = capacity;
    }
    const size_t domain_nbytes = strlen(given.domain) + 1;
    const size_t key_nbytes = strlen(given.key) + 1;
    char *domain = malloc(domain_nbytes + key_nbytes + given.value_nbytes + 1);
    if (!domain)
        return hic_no_memory(error);
    char *key = domain + domain_nbytes;
    char *value = key + key_nbytes;
    memcpy(domain, given.domain, domain_nbytes);
    memcpy(key, given.key, key_nbytes);
    memcpy(value, given.value, given.value_nbytes);
    value[given.value_nbytes] = '\0';
    list->items[list->count++] = (hic_item){domain, key, value, given.value_nbytes};
    return HIC_OK;
}

/* Gives list->count where there is no such item. */
static size_t position_of(const hic_item_list *list, const char *domain, const char *key) {
    size_t at = 0;
    while (at < list->count &&
           (strcmp(list->items[at].key, key) != 0 || strcmp(list->items[at].domain, domain) != 0))
        at++;
    return at;
}

hic_status hic_image_set_item(hic_image *image, uint32_t band, const char *domain, const char *key,
                              const void *value, size_t value_nbytes, hic_error *error) {
    hic_item_list *list = list_of(image, band);
    if (!list)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "the raster has no band %u", band);
    if (!domain || !key)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "an item needs a domain and a key");

    const size_t at = position_of(list, domain, key);
    const bool replaces = at < list->count;
    if (value)
        HIC_TRY(hic_append_item(list, &(hic_item){domain, key, value, value_nbytes}, error));
    if (!replaces)
        return HIC_OK;
    free_item(&list->items[at]);
    list->count--;
    if (value)
        list->items[at] = list->items[list->count];
    else
        memmove(&list->items[at], &list->items[at + 1], (list->count - at) * sizeof *list->items);
    return HIC_OK;
}

hic_status hic_image_set_text(hic_image *image, uint32_t band, const char *domain, const char *key,
                              const char *text, hic_error *error) {
    return hic_image_set_item(image, band, domain, key, text, text ? strlen(text) : 0, error);
}

hic_status hic_image_set_number(hic_image *image, uint32_t band, const char *domain,
                                const char *key, double number, hic_error *error) {
    char text[HIC_DECIMAL_NBYTES];
    return hic_format_decimal(number, text)
               ? hic_image_set_text(image, band, domain, key, text, error)
               : hic_no_memory(error);
}

const hic_item *hic_image_item(const hic_image *image, uint32_t band, size_t index) {
    const hic_item_list *list = list_of(image, band);
    return list && index < list->count ? &list->items[index] : NULL;
}

const hic_item *hic_image_find_item(const hic_image *image, uint32_t band, const char *domain,
                                    const char *key) {
    const hic_item_list *list = list_of(image, band);
    return list ? hic_image_item(image, band, position_of(list, domain, key)) : NULL;
}

double hic_image_number(const hic_image *image, uint32_t band, const char *domain, const char *key,
                        double fallback) {
    const hic_item *item = hic_image_find_item(image, band, domain, key);
    if (!item)
        return fallback;
    const char *end;
    const double number = hic_parse_decimal(item->value, &end);
    return end != item->value ? number : fallback;
}
