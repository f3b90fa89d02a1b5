#include "geo/georeferencing.h"

#include "geo/crs_items.h"
#include "geo/rpc.h"
#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <xtiffio.h>

/* A tie point is a position in the raster, and then its coordinates in the CRS. */
enum { TIE_COLUMN, TIE_ROW, TIE_LEVEL, TIE_X, TIE_Y, TIE_Z, TIE_LENGTH };
enum { MATRIX_LENGTH = 16 };

/* Where the six numbers of a geotransform stand in the 4 x 4 matrix. */
static const int matrix_indices[6] = {3, 0, 1, 7, 4, 5};

/* How far inside its pixel a position in the TIFF's raster space lies. */
static double pixel_inset(const hic_image *image) { return crs_items_say_point(image) ? 0.5 : 0; }

/* ---- Reading ---- */

bool georeferencing_read_transform(TIFF *tiff, double transform[6]) {
    const double *scale, *tie, *matrix;
    if (tiff_doubles(tiff, TIFFTAG_GEOPIXELSCALE, &scale) >= 2 && scale[0] != 0 && scale[1] != 0 &&
        tiff_doubles(tiff, TIFFTAG_GEOTIEPOINTS, &tie) >= TIE_LENGTH) {
        /* Like GDAL, this takes a negative scale for a writer's mistake. */
        transform[1] = scale[0];
        transform[5] = -fabs(scale[1]);
        transform[2] = transform[4] = 0;
        transform[0] = tie[TIE_X] - tie[TIE_COLUMN] * transform[1];
        transform[3] = tie[TIE_Y] - tie[TIE_ROW] * transform[5];
        return true;
    }
    if (tiff_doubles(tiff, TIFFTAG_GEOTRANSMATRIX, &matrix) != MATRIX_LENGTH)
        return false;
    for (int i = 0; i < 6; i++)
        transform[i] = matrix[matrix_indices[i]];
    return true;
}

/* The third scale, with a vertical CRS, turns the one band's samples into heights. */
static hic_status read_height_scale(TIFF *tiff, hic_image *image, hic_error *error) {
    const double *scale, *tie;
    if (hic_image_band_count(image) != 1 || tiff_doubles(tiff, TIFFTAG_GEOPIXELSCALE, &scale) < 3 ||
        tiff_doubles(tiff, TIFFTAG_GEOTIEPOINTS, &tie) < TIE_LENGTH || scale[2] == 0)
        return HIC_OK;
    const double offset = tie[TIE_Z] - tie[TIE_LEVEL] * scale[2];
    if (scale[2] == 1 && offset == 0)
        return HIC_OK;
    TRY(hic_image_set_number(image, 0, HIC_DOMAIN, HIC_KEY_SCALE, scale[2], error));
    return hic_image_set_number(image, 0, HIC_DOMAIN, HIC_KEY_OFFSET, offset, error);
}

static hic_status read_gcps(const double *tie, size_t count, hic_image *image, hic_error *error) {
    hic_gcp *points = calloc(count, sizeof *points);
    number_text *ids = calloc(count, sizeof *ids);
    for (size_t i = 0; points && ids && i < count; i++, tie += TIE_LENGTH) {
        ids[i] = format_number((double)i + 1);
        points[i] = (hic_gcp){.column = tie[TIE_COLUMN] + pixel_inset(image),
                              .row = tie[TIE_ROW] + pixel_inset(image),
                              .x = tie[TIE_X],
                              .y = tie[TIE_Y],
                              .z = tie[TIE_Z],
                              .id = ids[i].text};
    }
    const hic_status status =
        points && ids ? hic_image_set_gcps(image, points, count, error) : no_memory(error);
    free(points);
    free(ids);
    return status;
}

hic_status georeferencing_read(TIFF *tiff, hic_image *image, hic_error *error) {
    double transform[6];
    const double *ties = NULL;
    const bool has_transform = georeferencing_read_transform(tiff, transform);
    size_t gcp_count =
        has_transform ? 0 : tiff_doubles(tiff, TIFFTAG_GEOTIEPOINTS, &ties) / TIE_LENGTH;
    const bool has_other_gcps = hic_image_gcps(image, NULL, 0) > 0;
    if (has_other_gcps || hic_image_geotransform(image, (double[6]){0})) {
        /* A lone tie point is a scanner's dummy. */
        if (gcp_count > 1)
            warning("%s: as in GDAL, its %zu tie points give way to the file beside it",
                    TIFFFileName(tiff), gcp_count);
        gcp_count = 0;
    }
    bool has_heights = false;
    TRY(crs_items_read(tiff, gcp_count > 0 || has_other_gcps, image, &has_heights, error));
    if (has_transform) {
        move_origin(transform, -pixel_inset(image), -pixel_inset(image));
        TRY(hic_image_set_geotransform(image, transform, error));
    }
    if (has_heights)
        TRY(read_height_scale(tiff, image, error));
    if (gcp_count)
        TRY(read_gcps(ties, gcp_count, image, error));
    return rpc_read(tiff, image, error);
}

/* ---- Writing ---- */

static hic_status write_transform(TIFF *tiff, const double transform[6], hic_error *error) {
    if (transform[2] == 0 && transform[4] == 0 && transform[1] > 0 && transform[5] < 0) {
        const double scale[] = {transform[1], -transform[5], 0};
        const double tie[TIE_LENGTH] = {[TIE_X] = transform[0], [TIE_Y] = transform[3]};
        TRY(tiff_set_doubles(tiff, TIFFTAG_GEOPIXELSCALE, scale, COUNT_OF(scale), error));
        return tiff_set_doubles(tiff, TIFFTAG_GEOTIEPOINTS, tie, TIE_LENGTH, error);
    }
    double matrix[MATRIX_LENGTH] = {[MATRIX_LENGTH - 1] = 1};
    for (int i = 0; i < 6; i++)
        matrix[matrix_indices[i]] = transform[i];
    return tiff_set_doubles(tiff, TIFFTAG_GEOTRANSMATRIX, matrix, MATRIX_LENGTH, error);
}

static hic_status write_gcps(TIFF *tiff, const hic_image *image, hic_error *error) {
    size_t count;
    hic_gcp *points = host_gcps(image, &count);
    double *ties = calloc(count, TIE_LENGTH * sizeof *ties);
    for (size_t i = 0; points && ties && i < count; i++) {
        double *tie = ties + i * TIE_LENGTH;
        tie[TIE_COLUMN] = points[i].column - pixel_inset(image);
        tie[TIE_ROW] = points[i].row - pixel_inset(image);
        tie[TIE_X] = points[i].x;
        tie[TIE_Y] = points[i].y;
        tie[TIE_Z] = points[i].z;
    }
    const hic_status status = points && ties ? tiff_set_doubles(tiff, TIFFTAG_GEOTIEPOINTS, ties,
                                                                count * TIE_LENGTH, error)
                                             : no_memory(error);
    free(points);
    free(ties);
    return status;
}

hic_status georeferencing_write(TIFF *tiff, hic_image *image, hic_error *error) {
    double transform[6];
    const bool has_transform = hic_image_geotransform(image, transform);
    const bool has_gcps = hic_image_gcps(image, NULL, 0) > 0;
    if (has_transform) {
        move_origin(transform, pixel_inset(image), pixel_inset(image));
        TRY(write_transform(tiff, transform, error));
        if (has_gcps)
            warning("the ground control points are left out: a GeoTIFF with a geotransform has no "
                    "place for them");
    } else if (has_gcps) {
        TRY(write_gcps(tiff, image, error));
    }
    const bool is_for_gcps = has_gcps && !has_transform &&
                             host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_GCP_CRS);
    if (is_for_gcps && host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_CRS))
        warning("the raster's own CRS is left out: a GeoTIFF holds one, here that of the ground "
                "control points");
    TRY(crs_items_write(tiff, is_for_gcps, image, error));
    return rpc_write(tiff, image, error);
}
