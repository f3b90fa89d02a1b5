/* The lines that matter are:  Type "RASTER"  and  (x,y) (column,row) Label "name", */
#include "sidecars/mapinfo_table.h"

#include "files/input.h"
#include "libhic/base/platform/text.h"
#include "support/errors.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* GDAL's own limits. */
enum { MAX_POINTS = 256 };
#define FIT_TOLERANCE_IN_PIXELS 0.25
#define NEGLIGIBLE_ROTATION 1e-11

typedef struct table {
    hic_gcp points[MAX_POINTS];
    size_t count;
    bool is_raster, has_crs;
} table;

static bool parse_point(char *const words[], hic_gcp *point) {
    return parse_number_list(words[0], &point->x, 1) && parse_number_list(words[1], &point->y, 1) &&
           parse_number_list(words[2], &point->column, 1) &&
           parse_number_list(words[3], &point->row, 1);
}

/* Returns false for a control point that cannot be read. */
static bool parse_line(char *line, table *found) {
    char *words[5] = {0}, *rest;
    for (size_t i = 0; i < COUNT_OF(words) && (i == 0 || words[i - 1]); i++)
        words[i] = strtok_r(i ? NULL : line, " \t(),;\"", &rest);
    if (!words[1])
        return true;
    if (strcasecmp(words[0], "Type") == 0)
        found->is_raster = strcasecmp(words[1], "RASTER") == 0;
    else if (strcasecmp(words[0], "CoordSys") == 0)
        found->has_crs = strcasecmp(words[1], "NonEarth") != 0;
    else if (words[4] && strcasecmp(words[4], "Label") == 0)
        return found->count < MAX_POINTS && parse_point(words, &found->points[found->count++]);
    return true;
}

/* Least squares, about the points' mean. Two points give a transform without rotation. */
static void fit_axis(const table *found, bool is_y, double axis[3]) {
    const hic_gcp *points = found->points;
    const double count = (double)found->count;
    double mean_column = 0, mean_row = 0, mean = 0;
    for (size_t i = 0; i < found->count; i++) {
        mean_column += points[i].column / count;
        mean_row += points[i].row / count;
        mean += (is_y ? points[i].y : points[i].x) / count;
    }
    double columns = 0, rows = 0, mixed = 0, by_column = 0, by_row = 0;
    for (size_t i = 0; i < found->count; i++) {
        const double column = points[i].column - mean_column, row = points[i].row - mean_row;
        const double value = (is_y ? points[i].y : points[i].x) - mean;
        columns += column * column;
        rows += row * row;
        mixed += column * row;
        by_column += column * value;
        by_row += row * value;
    }
    if (found->count == 2) {
        axis[1] = is_y ? 0 : by_column / columns;
        axis[2] = is_y ? by_row / rows : 0;
    } else {
        const double determinant = columns * rows - mixed * mixed;
        axis[1] = (by_column * rows - by_row * mixed) / determinant;
        axis[2] = (by_row * columns - by_column * mixed) / determinant;
    }
    /* Rounding must not make a north-up raster a rotated one. */
    const int turn = is_y ? 1 : 2;
    if (fabs(axis[turn]) < NEGLIGIBLE_ROTATION * fabs(axis[3 - turn]))
        axis[turn] = 0;
    axis[0] = mean - axis[1] * mean_column - axis[2] * mean_row;
}

static bool fit_transform(const table *found, double transform[6]) {
    fit_axis(found, false, transform);
    fit_axis(found, true, transform + 3);
    const double pixel_side =
        (fabs(transform[1]) + fabs(transform[2]) + fabs(transform[4]) + fabs(transform[5])) / 2;
    const double tolerance = FIT_TOLERANCE_IN_PIXELS * pixel_side;
    for (const hic_gcp *point = found->points; point < found->points + found->count; point++) {
        const double x = transform[0] + point->column * transform[1] + point->row * transform[2];
        const double y = transform[3] + point->column * transform[4] + point->row * transform[5];
        if (!(fabs(x - point->x) < tolerance && fabs(y - point->y) < tolerance))
            return false;
    }
    return true;
}

hic_status mapinfo_table_read(const char *path, hic_image *image, bool *is_read, hic_error *error) {
    char *text = NULL, *rest;
    table found = {0};
    bool is_valid = read_text_file(path, &text, error) == HIC_OK;
    for (char *line = is_valid ? strtok_r(text, "\r\n", &rest) : NULL; line && is_valid;
         line = strtok_r(NULL, "\r\n", &rest))
        is_valid = parse_line(line, &found);
    free(text);
    *is_read = is_valid && found.is_raster && found.count > 0;
    if (!*is_read) {
        warning("%s is not read: it is no MapInfo table with a raster's control points", path);
        return HIC_OK;
    }
    if (found.has_crs)
        warning("%s: its CoordSys is not read; hic edit --crs gives the file a CRS", path);
    double transform[6];
    return fit_transform(&found, transform)
               ? hic_image_set_geotransform(image, transform, error)
               : hic_image_set_gcps(image, found.points, found.count, error);
}
