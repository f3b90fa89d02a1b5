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

/* These refer to pixel positions, and are dropped where the pixels have moved. */
static bool is_sensor_model(const hic_item *item) {
    return is_among(item->domain, (const char *const[]){"RPC", "GEOLOCATION", NULL});
}

/* The rest of HIC_DOMAIN, and GDAL's IMAGE_STRUCTURE, say how the old samples were stored. */
static bool is_copied(const hic_item *item) {
    static const char *const keys[] = {HIC_KEY_NAME,
                                       HIC_KEY_UNIT,
                                       HIC_KEY_SCALE,
                                       HIC_KEY_OFFSET,
                                       HIC_KEY_CATEGORIES,
                                       HIC_KEY_ATTRIBUTE_TABLE,
                                       NULL};
    if (strcmp(item->domain, HIC_DOMAIN) == 0)
        return host_is_crs_item(item) || is_among(item->key, keys);
    return strcmp(item->domain, "IMAGE_STRUCTURE") != 0 && !attributes_cover(item) &&
           strncmp(item->key, HOST_STATISTICS_PREFIX, strlen(HOST_STATISTICS_PREFIX)) != 0;
}

static bool has_item(const hic_image *image, uint32_t band, bool (*is_wanted)(const hic_item *)) {
    const hic_item *item;
    for (size_t i = 0; (item = hic_image_item(image, band, i)); i++)
        if (is_wanted(item))
            return true;
    return false;
}

bool is_georeferenced(const hic_image *image) {
    double transform[6];
    return hic_image_geotransform(image, transform) || hic_image_gcps(image, NULL, 0) > 0 ||
           has_item(image, HIC_WHOLE_IMAGE, is_sensor_model);
}

bool has_metadata_to_copy(const hic_image *image) {
    hic_nodata nodata;
    for (uint32_t band = 0; band < hic_image_band_count(image); band++)
        if (hic_image_nodata(image, band, &nodata) || has_item(image, band, is_copied))
            return true;
    return is_georeferenced(image) || has_item(image, HIC_WHOLE_IMAGE, is_copied);
}

static hic_status out_of_memory(hic_error *error) {
    *error = (hic_error){HIC_ERROR_MEMORY, "out of memory"};
    return error->status;
}

static hic_status copy_items(const hic_image *source, uint32_t band, bool has_moved,
                             hic_image *target, hic_error *error) {
    hic_status status = HIC_OK;
    const hic_item *item;
    for (size_t i = 0; status == HIC_OK && (item = hic_image_item(source, band, i)); i++)
        if (is_copied(item) && !(has_moved && is_sensor_model(item)))
            status = hic_image_set_item(target, band, item->domain, item->key, item->value,
                                        item->value_nbytes, error);
    return status;
}

hic_status copy_georeferencing(const hic_image *source, hic_pixel_grid grid, hic_image *target,
                               hic_error *error) {
    const bool has_moved =
        grid.column != 0 || grid.row != 0 || grid.pixel_width != 1 || grid.pixel_height != 1;
    hic_status status = host_copy_geotransform(source, target, error);
    if (status == HIC_OK)
        status = host_copy_gcps(source, target, error);
    if (status == HIC_OK)
        status = hic_image_move_georeferencing(target, grid, error);
    return status == HIC_OK ? copy_items(source, HIC_WHOLE_IMAGE, has_moved, target, error)
                            : status;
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

hic_status copy_palette_and_bits(const hic_image *source, hic_image *target, hic_error *error) {
    const size_t count = hic_image_palette(source, 0, NULL, 0);
    if (count == 0)
        return hic_image_set_text(target, 0, HIC_DOMAIN, HIC_KEY_BITS,
                                  bits_of(source)[0] ? bits_of(source) : NULL, error);
    hic_colour *colours = get_palette(source, count);
    const hic_status status =
        colours ? hic_image_set_palette(target, 0, colours, count, error) : out_of_memory(error);
    free(colours);
    return status;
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
        status = copy_items(source, band, false, target, error);
        if (status == HIC_OK && hic_image_nodata(source, band, &nodata))
            status = hic_image_set_nodata(target, band, nodata, error);
    }
    return status;
}
