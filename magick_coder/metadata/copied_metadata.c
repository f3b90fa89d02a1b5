#include "metadata/copied_metadata.h"

#include "host_common/metadata.h"
#include "metadata/attributes.h"

#include <stdlib.h>
#include <string.h>

static bool is_among(const char *text, const char *const *list) {
    for (; *list; list++)
        if (strcmp(text, *list) == 0)
            return true;
    return false;
}

static bool is_georeferencing_item(const hic_item *item) {
    return host_is_crs_item(item) ||
           is_among(item->domain, (const char *const[]){"RPC", "GEOLOCATION", NULL}) ||
           (!item->domain[0] && strcmp(item->key, "AREA_OR_POINT") == 0);
}

/* HIC_DOMAIN, and GDAL's IMAGE_STRUCTURE and statistics, are about the old samples. */
static bool is_free_band_item(const hic_item *item) {
    return !is_among(item->domain, (const char *const[]){HIC_DOMAIN, "IMAGE_STRUCTURE", NULL}) &&
           strncmp(item->key, HOST_STATISTICS_PREFIX, strlen(HOST_STATISTICS_PREFIX)) != 0;
}

static bool is_free_item(const hic_item *item) {
    return is_free_band_item(item) && !is_georeferencing_item(item) && !attributes_cover(item);
}

static const struct {
    const char *key, *name;
} band_keys[] = {{HIC_KEY_SCALE, "scale"},
                 {HIC_KEY_OFFSET, "offset"},
                 {HIC_KEY_UNIT, "unit"},
                 {HIC_KEY_NAME, "band names"},
                 {HIC_KEY_CATEGORIES, "categories"},
                 {HIC_KEY_ATTRIBUTE_TABLE, "attribute table"}};
enum { BAND_KEY_COUNT = sizeof band_keys / sizeof *band_keys };

static bool is_band_item(const hic_item *item) {
    for (size_t i = 0; i < BAND_KEY_COUNT; i++)
        if (strcmp(item->domain, HIC_DOMAIN) == 0 && strcmp(item->key, band_keys[i].key) == 0)
            return true;
    return is_free_band_item(item);
}

typedef bool (*item_test)(const hic_item *item);

static bool has_item(const hic_image *image, uint32_t band, item_test is_wanted) {
    const hic_item *item;
    for (size_t i = 0; (item = hic_image_item(image, band, i)); i++)
        if (is_wanted(item))
            return true;
    return false;
}

static hic_status copy_items(const hic_image *source, uint32_t band, item_test is_wanted,
                             hic_image *target, hic_error *error) {
    hic_status status = HIC_OK;
    const hic_item *item;
    for (size_t i = 0; status == HIC_OK && (item = hic_image_item(source, band, i)); i++)
        if (is_wanted(item))
            status = hic_image_set_item(target, band, item->domain, item->key, item->value,
                                        item->value_nbytes, error);
    return status;
}

/* ---- Georeferencing ---- */

static bool locates_pixels(const hic_item *item) {
    return item->domain[0] && is_georeferencing_item(item);
}

bool is_georeferenced(const hic_image *image) {
    double transform[6];
    return hic_image_geotransform(image, transform) || hic_image_gcps(image, NULL, 0) > 0 ||
           has_item(image, HIC_WHOLE_IMAGE, locates_pixels);
}

static hic_status remove_rpcs(hic_image *image, hic_error *error) {
    hic_status status = HIC_OK;
    const hic_item *item;
    for (size_t i = 0; status == HIC_OK && (item = hic_image_item(image, HIC_WHOLE_IMAGE, i));) {
        if (strcmp(item->domain, "RPC") != 0) {
            i++;
            continue;
        }
        /* The item's own key does not outlive the change. */
        char *key = strdup(item->key);
        status = key ? hic_image_set_text(image, HIC_WHOLE_IMAGE, "RPC", key, NULL, error)
                     : host_no_memory(error);
        free(key);
    }
    return status;
}

hic_status move_georeferencing(hic_image *image, hic_pixel_grid grid, hic_error *error) {
    if (grid.column == 0 && grid.row == 0 && grid.pixel_width == 1 && grid.pixel_height == 1)
        return HIC_OK;
    const hic_status status = hic_image_move_georeferencing(image, grid, error);
    /* A model that lacks one of these cannot follow. */
    static const char *const needed[] = {"LINE_OFF", "SAMP_OFF", "LINE_SCALE", "SAMP_SCALE"};
    for (size_t i = 0; status == HIC_OK && i < sizeof needed / sizeof *needed; i++)
        if (!host_item_text(image, HIC_WHOLE_IMAGE, "RPC", needed[i]))
            return remove_rpcs(image, error);
    return status;
}

hic_status copy_georeferencing(hic_image *source, hic_window window, hic_image *target,
                               hic_error *error) {
    hic_status status = move_georeferencing(source, host_level_grid(0, window), error);
    if (status == HIC_OK)
        status = host_copy_geotransform(source, target, error);
    if (status == HIC_OK)
        status = host_copy_gcps(source, target, error);
    return status == HIC_OK
               ? copy_items(source, HIC_WHOLE_IMAGE, is_georeferencing_item, target, error)
               : status;
}

/* ---- Free items ---- */

bool has_free_items(const hic_image *image) {
    return has_item(image, HIC_WHOLE_IMAGE, is_free_item);
}

hic_status copy_free_items(const Image *image, const hic_image *source, hic_image *target,
                           hic_error *error) {
    return attributes_are_stripped(image)
               ? HIC_OK
               : copy_items(source, HIC_WHOLE_IMAGE, is_free_item, target, error);
}

/* ---- Bands ---- */

bool has_band_metadata(const hic_image *image) {
    hic_nodata nodata;
    for (uint32_t band = 0; band < hic_image_band_count(image); band++)
        if (hic_image_nodata(image, band, &nodata) || has_item(image, band, is_band_item))
            return true;
    return false;
}

static void list_once(char list[MaxTextExtent], const char *name) {
    if (strstr(list, name))
        return;
    ConcatenateMagickString(list, list[0] ? ", " : "", MaxTextExtent);
    ConcatenateMagickString(list, name, MaxTextExtent);
}

void note_lost_band_metadata(coder_context *context, const hic_image *source) {
    char list[MaxTextExtent] = "";
    hic_nodata nodata;
    for (uint32_t band = 0; band < hic_image_band_count(source); band++) {
        if (hic_image_nodata(source, band, &nodata))
            list_once(list, "nodata");
        for (size_t i = 0; i < BAND_KEY_COUNT; i++)
            if (hic_image_find_item(source, band, HIC_DOMAIN, band_keys[i].key))
                list_once(list, band_keys[i].name);
        if (has_item(source, band, is_free_band_item))
            list_once(list, "band metadata");
    }
    if (list[0])
        coder_note_loss(context, "dropped, because the samples have changed or moved: %s", list);
}

/* The first `count` entries of the first band's palette, to be freed; NULL without memory. */
static hic_colour *get_palette(const hic_image *image, size_t count) {
    hic_colour *colours = calloc(count, sizeof *colours);
    if (colours)
        hic_image_palette(image, 0, colours, count);
    return colours;
}

static const char *bits_of(const hic_image *image) {
    const char *text = host_item_text(image, 0, HIC_DOMAIN, HIC_KEY_BITS);
    return text ? text : "";
}

bool has_same_palette_and_bits(const hic_image *source, const hic_image *target) {
    const size_t count = hic_image_palette(source, 0, NULL, 0);
    const size_t target_count = hic_image_palette(target, 0, NULL, 0);
    if (hic_image_band_count(source) != hic_image_band_count(target) ||
        hic_image_sample_type(source) != hic_image_sample_type(target))
        return false;
    if (count == 0)
        return target_count == 0 && strcmp(bits_of(source), bits_of(target)) == 0;
    /* The target's palette is the longer one where samples pointed past the source's. */
    hic_colour *older = get_palette(source, count), *newer = get_palette(target, count);
    const bool is_same =
        older && newer && target_count >= count && memcmp(older, newer, count * sizeof *older) == 0;
    free(older);
    free(newer);
    return is_same;
}

hic_status copy_band_metadata(const hic_image *source, hic_image *target, hic_error *error) {
    hic_status status = HIC_OK;
    for (uint32_t band = 0; status == HIC_OK && band < hic_image_band_count(source); band++) {
        hic_nodata nodata;
        status = copy_items(source, band, is_band_item, target, error);
        if (status == HIC_OK && hic_image_nodata(source, band, &nodata))
            status = hic_image_set_nodata(target, band, nodata, error);
    }
    return status;
}
