/* The values that have their own getters and setters, each kept as a binary item. */
#include <math.h>
#include <string.h>

#include "base/bytes.h"
#include "base/samples.h"
#include "image/image.h"

enum { MAX_PALETTE_COUNT = 65536, CHANNEL_COUNT = 4, EIGHT_TO_SIXTEEN_BITS = 257 };

static hic_status set_band_value(hic_image *image, uint32_t band, const char *key,
                                 const void *value, size_t nbytes, hic_error *error) {
    if (band == HIC_WHOLE_IMAGE)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "a %s belongs to a band", key);
    return hic_image_set_item(image, band, HIC_DOMAIN, key, value, nbytes, error);
}

/* Empty where there is no such item. */
static hic_cursor value_of(const hic_image *image, uint32_t band, const char *key) {
    const hic_item *item = hic_image_find_item(image, band, HIC_DOMAIN, key);
    return item ? hic_cursor_on(item->value, item->value_nbytes) : (hic_cursor){0};
}

static bool get_fixed(hic_cursor stored, void *value, size_t nbytes) {
    if (stored.left != nbytes)
        return false;
    memcpy(value, stored.next, nbytes);
    return true;
}

hic_status hic_image_set_role(hic_image *image, uint32_t band, hic_role role, hic_error *error) {
    if ((unsigned)role > HIC_ROLE_RED_CHROMA)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "unknown band role %d", (int)role);
    const uint8_t stored = (uint8_t)role;
    return set_band_value(image, band, "role", stored ? &stored : NULL, sizeof stored, error);
}

hic_role hic_image_role(const hic_image *image, uint32_t band) {
    uint8_t stored = 0;
    get_fixed(value_of(image, band, "role"), &stored, sizeof stored);
    return stored <= HIC_ROLE_RED_CHROMA ? (hic_role)stored : HIC_ROLE_UNDEFINED;
}

hic_status hic_image_set_nodata(hic_image *image, uint32_t band, hic_nodata nodata,
                                hic_error *error) {
    return set_band_value(image, band, "nodata", &nodata, sizeof nodata, error);
}

bool hic_image_nodata(const hic_image *image, uint32_t band, hic_nodata *nodata) {
    return get_fixed(value_of(image, band, "nodata"), nodata, sizeof *nodata);
}

bool hic_blank_sample(hic_sample_type type, const hic_nodata *nodata, void *sample) {
    const size_t nbytes = hic_sample_nbytes(type);
    memset(sample, 0, nbytes);
    if (!nodata || !nbytes)
        return false;
    type = hic_component_type(type);
    uint64_t converted[2] = {nodata->uint64, 0};
    if (type != HIC_INT64 && type != HIC_UINT64) {
        double kept = 0;
        converted[0] = 0;
        hic_real_to_sample(type, nodata->real, converted);
        hic_samples_to_reals(type, converted, 1, 1, &kept);
        /* A float32 value often arrives as its decimal text read into a double. */
        if (hic_is_float(type) ? isfinite(nodata->real) && !isfinite(kept) : kept != nodata->real)
            return false;
    }
    memcpy(sample, converted, nbytes);
    return true;
}

bool hic_image_nodata_sample(const hic_image *image, uint32_t band, uint8_t *sample) {
    hic_nodata nodata;
    return hic_image_nodata(image, band, &nodata) && hic_blank_sample(image->type, &nodata, sample);
}

static uint16_t channel_of(const hic_colour *colour, int channel) {
    const uint16_t channels[] = {colour->red, colour->green, colour->blue, colour->alpha};
    return channels[channel];
}

/* Stored as the bytes in one value (1 or 2), then all reds, greens, blues and alphas. */
hic_status hic_image_set_palette(hic_image *image, uint32_t band, const hic_colour *colours,
                                 size_t count, hic_error *error) {
    if (count > MAX_PALETTE_COUNT)
        return hic_fail(error, HIC_ERROR_LIMIT, "a palette of %zu colours is longer than %d", count,
                        MAX_PALETTE_COUNT);
    uint8_t value_nbytes = 1;
    for (size_t i = 0; i < count * CHANNEL_COUNT; i++)
        if (channel_of(&colours[i / CHANNEL_COUNT], i % CHANNEL_COUNT) % EIGHT_TO_SIXTEEN_BITS)
            value_nbytes = 2;

    hic_bytes stored = {0};
    hic_put_u8(&stored, value_nbytes);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        for (size_t i = 0; i < count; i++) {
            const uint16_t value = channel_of(&colours[i], channel);
            hic_put_bytes(&stored, &value, value_nbytes);
        }
    const hic_status status =
        stored.failed ? hic_no_memory(error)
                      : set_band_value(image, band, "palette", count ? stored.data : NULL,
                                       stored.nbytes, error);
    hic_bytes_free(&stored);
    return status;
}

size_t hic_image_palette(const hic_image *image, uint32_t band, hic_colour *colours,
                         size_t capacity) {
    hic_cursor stored = value_of(image, band, "palette");
    const size_t value_nbytes = hic_get_u8(&stored);
    if (value_nbytes != 1 && value_nbytes != 2)
        return 0;
    const size_t count = stored.left / value_nbytes / CHANNEL_COUNT;
    if (count > MAX_PALETTE_COUNT)
        return 0;
    for (size_t i = 0; i < count && i < capacity; i++) {
        uint16_t channels[CHANNEL_COUNT];
        for (size_t channel = 0; channel < CHANNEL_COUNT; channel++) {
            const uint8_t *value = stored.next + (channel * count + i) * value_nbytes;
            channels[channel] = (uint16_t)(value[0] | value[value_nbytes - 1] << 8);
        }
        colours[i] = (hic_colour){channels[0], channels[1], channels[2], channels[3]};
    }
    return count;
}

bool hic_has_palette(const hic_image *image) {
    for (uint32_t band = 0; band < image->band_count; band++)
        if (hic_image_palette(image, band, NULL, 0))
            return true;
    return false;
}

hic_status hic_image_set_geotransform(hic_image *image, const double transform[6],
                                      hic_error *error) {
    return hic_image_set_item(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, "geotransform", transform,
                              6 * sizeof *transform, error);
}

bool hic_image_geotransform(const hic_image *image, double transform[6]) {
    return get_fixed(value_of(image, HIC_WHOLE_IMAGE, "geotransform"), transform,
                     6 * sizeof *transform);
}

hic_status hic_image_set_gcps(hic_image *image, const hic_gcp *points, size_t count,
                              hic_error *error) {
    hic_bytes stored = {0};
    for (size_t i = 0; i < count; i++) {
        const hic_gcp *point = &points[i];
        const double numbers[] = {point->column, point->row, point->x, point->y, point->z};
        hic_put_bytes(&stored, numbers, sizeof numbers);
        hic_put_string(&stored, point->id ? point->id : "");
        hic_put_string(&stored, point->info ? point->info : "");
    }
    const hic_status status = stored.failed
                                  ? hic_no_memory(error)
                                  : hic_image_set_item(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, "gcps",
                                                       stored.data, stored.nbytes, error);
    hic_bytes_free(&stored);
    return status;
}

size_t hic_image_gcps(const hic_image *image, hic_gcp *points, size_t capacity) {
    hic_cursor stored = value_of(image, HIC_WHOLE_IMAGE, "gcps");
    for (size_t count = 0;; count++) {
        hic_gcp point;
        point.column = hic_get_f64(&stored);
        point.row = hic_get_f64(&stored);
        point.x = hic_get_f64(&stored);
        point.y = hic_get_f64(&stored);
        point.z = hic_get_f64(&stored);
        point.id = hic_get_string(&stored);
        point.info = hic_get_string(&stored);
        if (stored.failed)
            return count;
        if (count < capacity)
            points[count] = point;
    }
}
