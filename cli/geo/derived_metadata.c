#include "geo/derived_metadata.h"

#include "geo/rpc.h"
#include "support/errors.h"
#include "support/metadata_items.h"

#include <math.h>
#include <string.h>

static hic_status rescale_resolution(hic_image *image, const char *key, double pixel_side,
                                     hic_error *error) {
    const double resolution = hic_image_number(image, HIC_WHOLE_IMAGE, "", key, NAN);
    if (isnan(resolution) || pixel_side == 1)
        return HIC_OK;
    return hic_image_set_number(image, HIC_WHOLE_IMAGE, "", key, resolution / pixel_side, error);
}

hic_status derive_metadata(const hic_image *source, uint32_t width, uint32_t height,
                           hic_pixel_grid grid, hic_image **image, hic_error *error) {
    TRY(hic_image_copy(source, width, height, image, error));
    if (width == hic_image_width(source) && height == hic_image_height(source))
        return HIC_OK;
    TRY(hic_image_move_georeferencing(*image, grid, error));
    TRY(rescale_resolution(*image, "TIFFTAG_XRESOLUTION", grid.pixel_width, error));
    TRY(rescale_resolution(*image, "TIFFTAG_YRESOLUTION", grid.pixel_height, error));
    return remove_statistics(*image, error);
}

hic_status copy_georeferencing(const hic_image *source, hic_image *target, hic_error *error) {
    TRY(host_copy_geotransform(source, target, error));
    const hic_item *item;
    for (size_t i = 0; (item = hic_image_item(source, HIC_WHOLE_IMAGE, i)); i++)
        if (host_is_crs_item(item) || strcmp(item->domain, RPC_DOMAIN) == 0)
            TRY(hic_image_set_item(target, HIC_WHOLE_IMAGE, item->domain, item->key, item->value,
                                   item->value_nbytes, error));
    return host_copy_gcps(source, target, error);
}

hic_status remove_statistics(hic_image *image, hic_error *error) {
    for (uint32_t band = 0; band < hic_image_band_count(image); band++)
        TRY(remove_items(image, band, "", HOST_STATISTICS_PREFIX, error));
    return HIC_OK;
}

hic_status remove_approximate_statistics(hic_image *image, hic_error *error) {
    for (uint32_t band = 0; band < hic_image_band_count(image); band++)
        if (hic_image_find_item(image, band, "", HOST_STATISTICS_PREFIX "APPROXIMATE"))
            TRY(remove_items(image, band, "", HOST_STATISTICS_PREFIX, error));
    return HIC_OK;
}
