#include "commands/join_inputs.h"

#include "commands/hic_files.h"
#include "files/input.h"
#include "geo/crs.h"
#include "libhic/base/platform/files.h"
#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/text.h"
#include "support/window_iterator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How far a part's corners may lie from the first part's grid, in pixels. */
#define GRID_TOLERANCE 0.01

hic_status parts_add(part_list *list, char *word, hic_error *error) {
    if (list->count == list->capacity) {
        part *parts = realloc(list->parts, (2 * list->capacity + 1) * sizeof *parts);
        if (!parts)
            return no_memory(error);
        list->parts = parts;
        list->capacity = 2 * list->capacity + 1;
    }
    char *at = strrchr(word, '@');
    uint32_t position[2] = {0, 0};
    const bool has_position = at && parse_whole_numbers(at + 1, position, 2);
    if (has_position)
        *at = '\0';
    else if (strstr(word, ".hic@") && !hic_is_regular_file(word))
        return usage_error(error, "the position in '%s' must be two whole numbers, as in @512,0",
                           word);
    list->parts[list->count++] = (part){word, has_position, position[0], position[1], 0, 0};
    return HIC_OK;
}

hic_status parts_add_from_file(part_list *list, const char *path, hic_error *error) {
    TRY(read_text_file(path, &list->text, error));
    char *rest;
    for (char *line = strtok_r(list->text, "\r\n", &rest); line;
         line = strtok_r(NULL, "\r\n", &rest)) {
        line += strspn(line, " \t");
        for (char *end = line + strlen(line); end > line && strchr(" \t", end[-1]);)
            *--end = '\0';
        if (line[0])
            TRY(parts_add(list, line, error));
    }
    return HIC_OK;
}

void parts_free(part_list *list) {
    free(list->parts);
    free(list->text);
}

static hic_status differs(const part *one, const part *first, const char *what, hic_error *error) {
    return bad_data(error, "%s cannot be joined: it differs from %s in its %s", one->path,
                    first->path, what);
}

static hic_status compare_crs(const hic_image *image, const hic_image *other, bool *is_same,
                              hic_error *error) {
    const char *wkt = host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_CRS);
    const char *other_wkt = host_item_text(other, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_CRS);
    *is_same = wkt && other_wkt ? strcmp(wkt, other_wkt) == 0 : wkt == other_wkt;
    if (*is_same || !wkt || !other_wkt)
        return HIC_OK;
    crs_pool pool;
    TRY(crs_pool_start(&pool, error));
    PJ *crs = crs_from_wkt(&pool, wkt);
    *is_same = crs && crs_are_all_alike(&pool, crs, crs_from_wkt(&pool, other_wkt));
    crs_pool_end(&pool);
    return HIC_OK;
}

typedef struct point {
    double x, y;
} point;

/* Where a point in a raster with the geotransform `own` lies among the pixels of `grid`. */
static point on_grid(const double grid[6], const double own[6], double column, double row) {
    const double east = own[0] - grid[0] + column * own[1] + row * own[2];
    const double north = own[3] - grid[3] + column * own[4] + row * own[5];
    const double determinant = grid[1] * grid[5] - grid[2] * grid[4];
    return (point){(east * grid[5] - north * grid[2]) / determinant,
                   (north * grid[1] - east * grid[4]) / determinant};
}

/* Whether the corner (column, row) of a part with `own` lies at its position on `grid`. */
static bool is_on_grid(const double grid[6], const double own[6], part *one, double column,
                       double row) {
    const point corner = on_grid(grid, own, column, row);
    const double x = corner.x - column, y = corner.y - row;
    if (!(fabs(x) < 0x1p40 && fabs(y) < 0x1p40))
        return false;
    if (column == 0 && row == 0) {
        one->x = llround(x);
        one->y = llround(y);
    }
    return fabs(x - (double)one->x) < GRID_TOLERANCE && fabs(y - (double)one->y) < GRID_TOLERANCE;
}

/* The position is counted from the first part, for now. */
static hic_status locate_by_geotransform(part *one, const hic_image *image, const part *first,
                                         const hic_image *first_image, hic_error *error) {
    double grid[6], own[6];
    if (!hic_image_geotransform(image, own) || !hic_image_geotransform(first_image, grid))
        return usage_error(error,
                           "%s has no geotransform, so give the position of every part as PART@X,Y",
                           one->path);
    bool is_same_crs;
    TRY(compare_crs(image, first_image, &is_same_crs, error));
    if (!is_same_crs)
        return differs(one, first, "CRS", error);
    if (!is_on_grid(grid, own, one, 0, 0) || !is_on_grid(grid, own, one, one->width, 0) ||
        !is_on_grid(grid, own, one, 0, one->height))
        return differs(one, first, "pixel size or grid", error);
    return HIC_OK;
}

static bool differ_in(const hic_image *image, const hic_image *other, const char *key,
                      double fallback) {
    for (uint32_t band = 0;
         band < smaller(hic_image_band_count(image), hic_image_band_count(other)); band++)
        if (hic_image_number(image, band, HIC_DOMAIN, key, fallback) !=
            hic_image_number(other, band, HIC_DOMAIN, key, fallback))
            return true;
    return false;
}

/* Blends take more bits, and each part has its own. */
static hic_status copy_without_blends(const hic_image *image, hic_image **copy, hic_error *error) {
    TRY(hic_image_copy(image, 1, 1, copy, error));
    return hic_image_remove_blends(*copy, error);
}

static hic_status check_bits(const part *one, const hic_image *image, const part *first,
                             const hic_image *first_image, hic_error *error) {
    hic_image *own = NULL, *other = NULL;
    hic_status status = copy_without_blends(image, &own, error);
    if (status == HIC_OK)
        status = copy_without_blends(first_image, &other, error);
    if (status == HIC_OK && differ_in(own, other, HIC_KEY_BITS, 0))
        status = differs(one, first, "bits per sample", error);
    hic_image_free(own);
    hic_image_free(other);
    return status;
}

/* libhic checks what the coded tiles depend on; this checks what their samples mean. */
static hic_status locate_part(part *one, const hic_image *image, const part *first,
                              const hic_image *first_image, hic_error *error) {
    one->width = hic_image_width(image);
    one->height = hic_image_height(image);
    if (one->has_position != first->has_position)
        return usage_error(error,
                           "only one of %s and %s has a position: give @X,Y for all parts or none",
                           first->path, one->path);
    if (differ_in(image, first_image, HIC_KEY_SCALE, 1) ||
        differ_in(image, first_image, HIC_KEY_OFFSET, 0))
        return differs(one, first, "scale or offset", error);
    TRY(check_bits(one, image, first, first_image, error));
    return one->has_position ? HIC_OK
                             : locate_by_geotransform(one, image, first, first_image, error);
}

static hic_status locate_all(part_list *list, const hic_image *first_image, hic_error *error) {
    for (part *one = list->parts; one < list->parts + list->count; one++) {
        hic_reader *reader;
        TRY(open_hic(one->path, &reader, error));
        const hic_status status =
            locate_part(one, hic_reader_image(reader), list->parts, first_image, error);
        hic_reader_close(reader);
        TRY(status);
    }
    return HIC_OK;
}

static int compare_positions(const void *first, const void *second) {
    const part *a = first, *b = second;
    return a->y != b->y ? (a->y > b->y) - (a->y < b->y) : (a->x > b->x) - (a->x < b->x);
}

static hic_status measure_mosaic(part_list *list, hic_error *error) {
    int64_t left = 0, top = 0;
    for (const part *one = list->parts; one < list->parts + list->count; one++) {
        left = one->x < left ? one->x : left;
        top = one->y < top ? one->y : top;
    }
    uint64_t width = 0, height = 0;
    for (part *one = list->parts; one < list->parts + list->count; one++) {
        one->x -= left;
        one->y -= top;
        width = larger(width, one->x + one->width);
        height = larger(height, one->y + one->height);
    }
    if (width > HIC_MAX_SIDE || height > HIC_MAX_SIDE)
        return fail(error, HIC_ERROR_LIMIT, "the parts span more than %u pixels", HIC_MAX_SIDE);
    list->width = width;
    list->height = height;
    return HIC_OK;
}

hic_status parts_locate(part_list *list, hic_error *error) {
    if (list->count == 0)
        return usage_error(error, "there are no parts to join");
    hic_reader *first;
    TRY(open_hic(list->parts[0].path, &first, error));
    const hic_status status = locate_all(list, hic_reader_image(first), error);
    hic_reader_close(first);
    TRY(status);
    qsort(list->parts, list->count, sizeof *list->parts, compare_positions);
    return measure_mosaic(list, error);
}

bool parts_any_within(const part_list *list, const hic_image *whole, const hic_image *other) {
    double grid[6], own[6];
    if (!hic_image_geotransform(whole, grid) || !hic_image_geotransform(other, own))
        return false;
    const point start = on_grid(grid, own, 0, 0);
    const point end = on_grid(grid, own, hic_image_width(other), hic_image_height(other));
    for (const part *one = list->parts; one < list->parts + list->count; one++)
        if (start.x - GRID_TOLERANCE < (double)one->x &&
            start.y - GRID_TOLERANCE < (double)one->y &&
            end.x + GRID_TOLERANCE > (double)(one->x + one->width) &&
            end.y + GRID_TOLERANCE > (double)(one->y + one->height))
            return true;
    return false;
}
