#include "geo/view.h"

#include "geo/georeference.h"
#include "geo/rpc.h"
#include "support/items.h"
#include "support/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static hic_status move_transform(hic_image *image, view shown, hic_error *error) {
    double transform[6];
    if (!hic_image_geotransform(image, transform))
        return HIC_OK;
    move_origin(transform, shown.column, shown.row);
    transform[1] *= shown.pixel_width;
    transform[4] *= shown.pixel_width;
    transform[2] *= shown.pixel_height;
    transform[5] *= shown.pixel_height;
    return hic_image_set_geotransform(image, transform, error);
}

static hic_status move_gcps(const hic_image *source, hic_image *image, view shown,
                            hic_error *error) {
    size_t count;
    hic_gcp *points = copy_gcps(source, &count);
    if (!points)
        return no_memory(error);
    for (size_t i = 0; i < count; i++) {
        points[i].column = (points[i].column - shown.column) / shown.pixel_width;
        points[i].row = (points[i].row - shown.row) / shown.pixel_height;
    }
    const hic_status status = count ? hic_image_set_gcps(image, points, count, error) : HIC_OK;
    free(points);
    return status;
}

/* Turns an item's number, where there is one, into (number + shift) / divisor. */
static hic_status rescale_item(hic_image *image, const char *domain, const char *key, double shift,
                               double divisor, hic_error *error) {
    const double value = (item_number(image, HIC_WHOLE_IMAGE, domain, key, NAN) + shift) / divisor;
    if (isnan(value) || (shift == 0 && divisor == 1))
        return HIC_OK;
    return set_numbers(image, HIC_WHOLE_IMAGE, domain, key, &value, 1, error);
}

/* The items that count pixels along one axis. */
typedef struct axis_items {
    const char *rpc_offset, *rpc_scale, *geolocation_offset, *geolocation_step, *resolution;
} axis_items;

static hic_status move_axis(hic_image *image, const axis_items *keys, double start, double step,
                            hic_error *error) {
    /* RPCs count from the centre of the first pixel. */
    TRY(rescale_item(image, RPC_DOMAIN, keys->rpc_offset, (1 - step) / 2 - start, step, error));
    TRY(rescale_item(image, RPC_DOMAIN, keys->rpc_scale, 0, step, error));
    TRY(rescale_item(image, "GEOLOCATION", keys->geolocation_offset, -start, step, error));
    TRY(rescale_item(image, "GEOLOCATION", keys->geolocation_step, 0, step, error));
    return rescale_item(image, "", keys->resolution, 0, step, error);
}

hic_status describe_view(const hic_image *source, view shown, hic_image **image, hic_error *error) {
    static const axis_items across = {"SAMP_OFF", "SAMP_SCALE", "PIXEL_OFFSET", "PIXEL_STEP",
                                      "TIFFTAG_XRESOLUTION"};
    static const axis_items down = {"LINE_OFF", "LINE_SCALE", "LINE_OFFSET", "LINE_STEP",
                                    "TIFFTAG_YRESOLUTION"};
    TRY(hic_image_copy(source, shown.width, shown.height, image, error));
    if (shown.width == hic_image_width(source) && shown.height == hic_image_height(source))
        return HIC_OK;
    TRY(move_transform(*image, shown, error));
    TRY(move_gcps(source, *image, shown, error));
    TRY(move_axis(*image, &across, shown.column, shown.pixel_width, error));
    TRY(move_axis(*image, &down, shown.row, shown.pixel_height, error));
    return forget_statistics(*image, error);
}

static bool tells_the_place(const hic_item *item) {
    static const char *const keys[] = {HIC_KEY_CRS, HIC_KEY_CRS_EPOCH, HIC_KEY_AXIS_ORDER,
                                       HIC_KEY_GCP_CRS, HIC_KEY_GCP_AXIS_ORDER};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (strcmp(item->domain, HIC_DOMAIN) == 0 && strcmp(item->key, keys[i]) == 0)
            return true;
    return strcmp(item->domain, RPC_DOMAIN) == 0;
}

hic_status copy_place(const hic_image *source, hic_image *target, hic_error *error) {
    double transform[6];
    if (hic_image_geotransform(source, transform))
        TRY(hic_image_set_geotransform(target, transform, error));
    const hic_item *item;
    for (size_t i = 0; (item = hic_image_item(source, HIC_WHOLE_IMAGE, i)); i++)
        if (tells_the_place(item))
            TRY(hic_image_set_item(target, HIC_WHOLE_IMAGE, item->domain, item->key, item->value,
                                   item->value_nbytes, error));
    return move_gcps(source, target, (view){.pixel_width = 1, .pixel_height = 1}, error);
}

hic_status forget_statistics(hic_image *image, hic_error *error) {
    for (uint32_t band = 0; band < hic_image_band_count(image); band++)
        TRY(remove_items(image, band, "", "STATISTICS_", error));
    return HIC_OK;
}
