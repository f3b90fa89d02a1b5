/* Hands a file's metadata to JavaScript, in the shape of `Metadata` in src/metadata.ts. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host_common/metadata.h"
#include "imports.h"

static void put_numbers(const char *key, const double *numbers, size_t count) {
    web_begin_array(key);
    for (size_t i = 0; i < count; i++)
        web_put_number(NULL, numbers[i]);
    web_end();
}

static void put_item_text(const char *key, const hic_image *image, uint32_t band,
                          const char *item_key) {
    const char *text = host_item_text(image, band, HIC_DOMAIN, item_key);
    if (text)
        web_put_text(key, text);
}

static void put_item_number(const char *key, const hic_image *image, uint32_t band,
                            const char *item_key) {
    const double number = hic_image_number(image, band, HIC_DOMAIN, item_key, NAN);
    if (!isnan(number))
        web_put_number(key, number);
}

static void put_items(const hic_image *image, uint32_t band) {
    web_begin_array("items");
    const hic_item *item = NULL;
    for (size_t i = 0; (item = hic_image_item(image, band, i)) != NULL; i++) {
        web_begin_object(NULL);
        web_put_text("domain", item->domain);
        web_put_text("key", item->key);
        web_put_bytes("value", item->value, item->value_nbytes);
        web_end();
    }
    web_end();
}

static void put_role(hic_role role) {
    static const char *const names[] = {
        "undefined", "grey",  "palette",    "red",        "green",    "blue",
        "alpha",     "hue",   "saturation", "lightness",  "cyan",     "magenta",
        "yellow",    "black", "luma",       "blueChroma", "redChroma"};
    web_put_text("role", names[(size_t)role < sizeof names / sizeof *names ? role : 0]);
}

static void put_nodata(const hic_image *image, uint32_t band) {
    const hic_sample_type type = hic_image_sample_type(image);
    hic_nodata nodata;
    union {
        double largest[2];
        float float32;
    } sample;
    if (!hic_image_nodata(image, band, &nodata) || !hic_blank_sample(type, &nodata, &sample))
        return;
    if (type == HIC_INT64 || type == HIC_UINT64)
        web_put_big_int("nodata", nodata.int64, type == HIC_INT64);
    else if (type == HIC_FLOAT32 || type == HIC_CFLOAT32)
        web_put_number("nodata", sample.float32);
    else
        web_put_number("nodata", nodata.real);
}

static bool put_palette(const hic_image *image, uint32_t band) {
    const size_t count = hic_image_palette(image, band, NULL, 0);
    if (count == 0)
        return true;
    hic_colour *colours = calloc(count, sizeof *colours);
    if (!colours)
        return false;
    hic_image_palette(image, band, colours, count);
    web_begin_array("palette");
    for (const hic_colour *colour = colours; colour < colours + count; colour++)
        put_numbers(NULL, (double[]){colour->red, colour->green, colour->blue, colour->alpha}, 4);
    web_end();
    free(colours);
    return true;
}

static void put_categories(const hic_image *image, uint32_t band) {
    const hic_item *item = hic_image_find_item(image, band, HIC_DOMAIN, HIC_KEY_CATEGORIES);
    if (!item)
        return;
    web_begin_array("categories");
    for (size_t at = 0; at < item->value_nbytes; at += strlen(item->value + at) + 1)
        web_put_text(NULL, item->value + at);
    web_end();
}

static void put_statistics(const hic_reader *reader, uint32_t band) {
    HIC_STRUCT(hic_statistics, statistics);
    if (!hic_reader_statistics(reader, band, &statistics))
        return;
    web_begin_object("statistics");
    web_put_number("validCount", (double)statistics.valid_count);
    web_put_number("minimum", statistics.minimum);
    web_put_number("maximum", statistics.maximum);
    web_put_number("mean", statistics.mean);
    web_put_number("standardDeviation", statistics.standard_deviation);
    web_end();
}

static bool put_bands(const hic_reader *reader) {
    const hic_image *image = hic_reader_image(reader);
    web_begin_array("bands");
    for (uint32_t band = 0; band < hic_image_band_count(image); band++) {
        web_begin_object(NULL);
        put_role(hic_image_role(image, band));
        put_item_text("name", image, band, HIC_KEY_NAME);
        put_item_text("unit", image, band, HIC_KEY_UNIT);
        put_item_number("scale", image, band, HIC_KEY_SCALE);
        put_item_number("offset", image, band, HIC_KEY_OFFSET);
        put_item_number("bits", image, band, HIC_KEY_BITS);
        put_nodata(image, band);
        if (!put_palette(image, band))
            return false;
        put_categories(image, band);
        put_item_text("attributeTable", image, band, HIC_KEY_ATTRIBUTE_TABLE);
        put_statistics(reader, band);
        put_items(image, band);
        web_end();
    }
    web_end();
    return true;
}

/* `scratch` is any image, whose geotransform is overwritten. */
static void put_level_geotransform(const hic_image *image, uint32_t level, hic_image *scratch) {
    double transform[6];
    const hic_pixel_grid grid = host_level_grid(level, (hic_window){0});
    if (host_copy_geotransform(image, scratch, NULL) == HIC_OK &&
        hic_image_move_georeferencing(scratch, grid, NULL) == HIC_OK &&
        hic_image_geotransform(scratch, transform))
        put_numbers("geotransform", transform, 6);
}

static bool put_levels(const hic_reader *reader) {
    hic_image *scratch = NULL;
    if (hic_image_new(1, 1, 1, HIC_UINT8, &scratch, NULL) != HIC_OK)
        return false;
    web_begin_array("levels");
    HIC_STRUCT(hic_level_info, info);
    for (uint32_t level = 0; hic_reader_level(reader, level, &info, NULL) == HIC_OK; level++) {
        web_begin_object(NULL);
        web_put_number("width", info.width);
        web_put_number("height", info.height);
        web_put_number("tileSpan", info.tile_span);
        put_level_geotransform(hic_reader_image(reader), level, scratch);
        web_end();
    }
    web_end();
    hic_image_free(scratch);
    return true;
}

static bool put_gcps(const hic_image *image) {
    size_t count = 0;
    hic_gcp *points = host_gcps(image, &count);
    if (!points)
        return false;
    web_begin_array("gcps");
    for (const hic_gcp *point = points; point < points + count; point++) {
        web_begin_object(NULL);
        web_put_text("id", point->id);
        web_put_text("info", point->info);
        web_put_number("column", point->column);
        web_put_number("row", point->row);
        web_put_number("x", point->x);
        web_put_number("y", point->y);
        web_put_number("z", point->z);
        web_end();
    }
    web_end();
    free(points);
    return true;
}

static void put_storage(const hic_file_info *info) {
    web_put_number("byteLength", (double)info->actual_nbytes);
    web_put_number("expectedByteLength", (double)info->expected_nbytes);
    web_put_number("tileSize", info->tile_size);
    web_put_text("resampling", info->resampling);
    web_put_text("methods", info->methods);
    web_put_boolean("bandsApart", info->stores_bands_apart);
    web_put_number("largestError", info->largest_error);
    if (info->error_bound >= 0)
        web_put_number("errorBound", info->error_bound);
    if (info->background_bound >= 0)
        web_put_number("backgroundErrorBound", info->background_bound);
}

static bool put_metadata(const hic_reader *reader, const hic_file_info *info) {
    const hic_image *image = hic_reader_image(reader);
    web_begin_object("metadata");
    web_put_number("width", hic_image_width(image));
    web_put_number("height", hic_image_height(image));
    web_put_text("sampleType", hic_sample_type_name(hic_image_sample_type(image)));
    web_put_number("maskCount", hic_image_mask_count(image));
    double transform[6];
    if (hic_image_geotransform(image, transform))
        put_numbers("geotransform", transform, 6);
    put_item_text("crs", image, HIC_WHOLE_IMAGE, HIC_KEY_CRS);
    put_item_text("gcpCrs", image, HIC_WHOLE_IMAGE, HIC_KEY_GCP_CRS);
    put_items(image, HIC_WHOLE_IMAGE);
    put_storage(info);
    if (!put_gcps(image) || !put_levels(reader) || !put_bands(reader))
        return false;
    web_end();
    return true;
}

WEB_EXPORT(describe) void web_describe(const hic_reader *reader) {
    HIC_STRUCT(hic_file_info, info);
    hic_reader_info(reader, &info);
    web_begin_object("checksum");
    web_put_number("offset", (double)info.checksum_offset);
    web_put_number("length", (double)info.checksum_nbytes);
    web_end();
    if (!put_metadata(reader, &info))
        web_report_error(HIC_ERROR_MEMORY, "out of memory");
}
