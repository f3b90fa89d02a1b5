/* Keeps the georeferencing true when a raster is cut, scaled or put into a larger one. */
#include <math.h>
#include <stdlib.h>

#include "base/error.h"

static hic_status move_geotransform(hic_image *image, hic_pixel_grid grid, hic_error *error) {
    double transform[6];
    if (!hic_image_geotransform(image, transform))
        return HIC_OK;
    for (double *axis = transform; axis < transform + 6; axis += 3) {
        axis[0] += grid.column * axis[1] + grid.row * axis[2];
        axis[1] *= grid.pixel_width;
        axis[2] *= grid.pixel_height;
    }
    return hic_image_set_geotransform(image, transform, error);
}

static hic_status move_gcps(hic_image *image, hic_pixel_grid grid, hic_error *error) {
    const size_t count = hic_image_gcps(image, NULL, 0);
    if (count == 0)
        return HIC_OK;
    hic_gcp *points = calloc(count, sizeof *points);
    if (!points)
        return hic_no_memory(error);
    hic_image_gcps(image, points, count);
    for (hic_gcp *point = points; point < points + count; point++) {
        point->column = (point->column - grid.column) / grid.pixel_width;
        point->row = (point->row - grid.row) / grid.pixel_height;
    }
    const hic_status status = hic_image_set_gcps(image, points, count, error);
    free(points);
    return status;
}

/* Turns an item's number, where there is one, into (number + shift) / divisor. */
static hic_status rescale_item(hic_image *image, const char *domain, const char *key, double shift,
                               double divisor, hic_error *error) {
    const double value =
        (hic_image_number(image, HIC_WHOLE_IMAGE, domain, key, NAN) + shift) / divisor;
    if (isnan(value) || (shift == 0 && divisor == 1))
        return HIC_OK;
    return hic_image_set_number(image, HIC_WHOLE_IMAGE, domain, key, value, error);
}

/* The items that count pixels along one axis. */
typedef struct axis_keys {
    const char *rpc_offset, *rpc_scale, *geolocation_offset, *geolocation_step;
} axis_keys;

static hic_status move_axis(hic_image *image, const axis_keys *keys, double start, double step,
                            hic_error *error) {
    /* RPCs count from the centre of the first pixel. */
    HIC_TRY(rescale_item(image, "RPC", keys->rpc_offset, (1 - step) / 2 - start, step, error));
    HIC_TRY(rescale_item(image, "RPC", keys->rpc_scale, 0, step, error));
    HIC_TRY(rescale_item(image, "GEOLOCATION", keys->geolocation_offset, -start, step, error));
    return rescale_item(image, "GEOLOCATION", keys->geolocation_step, 0, step, error);
}

static bool is_valid_axis(double start, double step) {
    return isfinite(start) && isfinite(step) && step > 0;
}

hic_status hic_image_move_georeferencing(hic_image *image, hic_pixel_grid grid, hic_error *error) {
    static const axis_keys across = {"SAMP_OFF", "SAMP_SCALE", "PIXEL_OFFSET", "PIXEL_STEP"};
    static const axis_keys down = {"LINE_OFF", "LINE_SCALE", "LINE_OFFSET", "LINE_STEP"};
    if (!is_valid_axis(grid.column, grid.pixel_width) ||
        !is_valid_axis(grid.row, grid.pixel_height))
        return hic_fail(error, HIC_ERROR_ARGUMENT,
                        "a pixel grid needs a finite corner, and a finite pixel size above 0");
    HIC_TRY(move_geotransform(image, grid, error));
    HIC_TRY(move_gcps(image, grid, error));
    HIC_TRY(move_axis(image, &across, grid.column, grid.pixel_width, error));
    return move_axis(image, &down, grid.row, grid.pixel_height, error);
}
