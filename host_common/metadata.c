#include "host_common/metadata.h"

#include "host_common/byte_buffer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *host_item_text(const hic_image *image, uint32_t band, const char *domain,
                           const char *key) {
    const hic_item *item = hic_image_find_item(image, band, domain, key);
    return item ? item->value : NULL;
}

bool host_is_crs_item(const hic_item *item) {
    static const char *const keys[] = {HIC_KEY_CRS, HIC_KEY_CRS_EPOCH, HIC_KEY_AXIS_ORDER,
                                       HIC_KEY_GCP_CRS, HIC_KEY_GCP_AXIS_ORDER};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (strcmp(item->domain, HIC_DOMAIN) == 0 && strcmp(item->key, keys[i]) == 0)
            return true;
    return false;
}

bool host_is_srgb_chromaticity(const double xy[8]) {
    static const double srgb[8] = {0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329};
    for (size_t i = 0; i < 8; i++)
        if (!(fabs(xy[i] - srgb[i]) < 1e-4))
            return false;
    return true;
}

bool host_is_png_keyword(const char *key) {
    static const char *const keys[] = {"Title",    "Author", "Description", "Copyright",
                                       "Software", "Source", "Disclaimer",  "Warning"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (strcmp(key, keys[i]) == 0)
            return true;
    return false;
}

hic_gcp *host_gcps(const hic_image *image, size_t *count) {
    *count = hic_image_gcps(image, NULL, 0);
    hic_gcp *points = calloc(*count + 1, sizeof *points);
    if (points)
        hic_image_gcps(image, points, *count);
    return points;
}

hic_status host_copy_geotransform(const hic_image *source, hic_image *target, hic_error *error) {
    double transform[6];
    return hic_image_geotransform(source, transform)
               ? hic_image_set_geotransform(target, transform, error)
               : HIC_OK;
}

hic_status host_copy_gcps(const hic_image *source, hic_image *target, hic_error *error) {
    size_t count;
    hic_gcp *points = host_gcps(source, &count);
    if (!points)
        return host_no_memory(error);
    const hic_status status = count ? hic_image_set_gcps(target, points, count, error) : HIC_OK;
    free(points);
    return status;
}

hic_pixel_grid host_level_grid(uint32_t level, hic_window window) {
    const double side = (double)((uint64_t)1 << level);
    return (hic_pixel_grid){side * window.x, side * window.y, side, side};
}
