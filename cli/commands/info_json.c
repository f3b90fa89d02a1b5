#include "commands/file_summary.h"

#include "host_common/utf8.h"
#include "support/colour_interpretation.h"
#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/text.h"

#include <json.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An object or array that is being filled. Once memory has run out, adding does nothing. */
typedef struct node {
    json_object *json;
    bool *has_failed;
} node;

/* `key` is NULL for an array. */
static node add(node parent, const char *key, json_object *value) {
    if (!parent.json || !value ||
        (key ? json_object_object_add(parent.json, key, value)
             : json_object_array_add(parent.json, value)) != 0) {
        json_object_put(value);
        *parent.has_failed = true;
        value = NULL;
    }
    return (node){value, parent.has_failed};
}

static void add_count(node parent, const char *key, uint64_t count) {
    add(parent, key, json_object_new_uint64(count));
}

/* Adds nothing for NULL. */
static void add_text(node parent, const char *key, const char *text) {
    if (!text)
        return;
    char *clean = host_to_utf8(text);
    add(parent, key, clean ? json_object_new_string(clean) : NULL);
    free(clean);
}

/* JSON has no numbers for NaN and infinity, so those become strings. */
static void add_number(node parent, const char *key, double value, const char *text) {
    add(parent, key,
        isfinite(value) ? json_object_new_double_s(value, text) : json_object_new_string(text));
}

static void add_real(node parent, const char *key, double value) {
    add_number(parent, key, value, format_number(value).text);
}

/* Items, by domain and key. */
static void add_metadata(node parent, const hic_image *image, uint32_t band) {
    const node domains = add(parent, "metadata", json_object_new_object());
    const hic_item *item;
    for (size_t i = 0; domains.json && (item = hic_image_item(image, band, i)); i++) {
        if (strcmp(item->domain, HIC_DOMAIN) == 0)
            continue;
        char *name = host_to_utf8(item->domain), *key = host_to_utf8(item->key);
        if (name && key) {
            node domain = {json_object_object_get(domains.json, name), domains.has_failed};
            if (!domain.json)
                domain = add(domains, name, json_object_new_object());
            add_text(domain, key, item->value);
        } else {
            *parent.has_failed = true;
        }
        free(name);
        free(key);
    }
}

static void add_band(node band_node, const file_summary *found, uint32_t band) {
    static const char *const text_keys[] = {HIC_KEY_NAME, HIC_KEY_UNIT};
    static const char *const number_keys[] = {HIC_KEY_SCALE, HIC_KEY_OFFSET, HIC_KEY_BITS};
    const hic_image *image = found->image;
    add_text(band_node, "role", colour_interpretation_name(image, band));
    for (size_t i = 0; i < COUNT_OF(text_keys); i++)
        add_text(band_node, text_keys[i], host_item_text(image, band, HIC_DOMAIN, text_keys[i]));
    for (size_t i = 0; i < COUNT_OF(number_keys); i++)
        if (host_item_text(image, band, HIC_DOMAIN, number_keys[i]))
            add_real(band_node, number_keys[i],
                     hic_image_number(image, band, HIC_DOMAIN, number_keys[i], NAN));
    const nodata_text nodata = format_nodata(image, band);
    if (nodata.text[0])
        add_number(band_node, "nodata", strtod(nodata.text, NULL), nodata.text);
    if (hic_image_palette(image, band, NULL, 0))
        add_count(band_node, "palette_length", hic_image_palette(image, band, NULL, 0));

    HIC_STRUCT(hic_statistics, statistics);
    if (hic_reader_statistics(found->reader, band, &statistics)) {
        add_count(band_node, "valid_count", statistics.valid_count);
        add_real(band_node, "minimum", statistics.minimum);
        add_real(band_node, "maximum", statistics.maximum);
        add_real(band_node, "mean", statistics.mean);
        add_real(band_node, "standard_deviation", statistics.standard_deviation);
    }
    add_metadata(band_node, image, band);
}

static void add_image(node root, const file_summary *found) {
    static const char *const keys[] = {HIC_KEY_CRS, HIC_KEY_CRS_EPOCH, HIC_KEY_AXIS_ORDER,
                                       HIC_KEY_GCP_CRS};
    const hic_image *image = found->image;
    add_count(root, "width", hic_image_width(image));
    add_count(root, "height", hic_image_height(image));
    add_count(root, "band_count", hic_image_band_count(image));
    add_text(root, "sample_type", hic_sample_type_name(hic_image_sample_type(image)));
    add_count(root, "mask_count", hic_image_mask_count(image));
    add_count(root, "gcp_count", hic_image_gcps(image, NULL, 0));
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        add_text(root, keys[i], host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, keys[i]));
    double transform[6];
    if (hic_image_geotransform(image, transform)) {
        const node numbers = add(root, "geotransform", json_object_new_array());
        for (size_t i = 0; i < COUNT_OF(transform); i++)
            add_real(numbers, NULL, transform[i]);
    }
    add_metadata(root, image, HIC_WHOLE_IMAGE);
    const node bands = add(root, "bands", json_object_new_array());
    for (uint32_t band = 0; band < hic_image_band_count(image); band++)
        add_band(add(bands, NULL, json_object_new_object()), found, band);
}

static void add_storage(node root, const hic_file_info *file) {
    add_count(root, "format_version", file->format_version);
    add_count(root, "bytes", file->actual_nbytes);
    add_count(root, "expected_bytes", file->expected_nbytes);
    add_count(root, "header_bytes", file->header_nbytes);
    add_count(root, "tile_size", file->tile_size);
    add_text(root, "interleave", file->stores_bands_apart ? "BAND" : "PIXEL");
    add_text(root, "resampling", file->resampling);
    add(root, "lossy", json_object_new_boolean(file->is_lossy));
    add_real(root, "largest_error", file->largest_error);
    if (file->error_bound >= 0)
        add_real(root, "error_bound", file->error_bound);
    if (file->background_bound >= 0)
        add_real(root, "background_error_bound", file->background_bound);
}

static void add_totals(node root, const file_summary *found) {
    const node levels = add(root, "levels", json_object_new_array());
    for (uint32_t i = 0; i < found->file.level_count; i++) {
        const node level = add(levels, NULL, json_object_new_object());
        add_count(level, "level", i);
        add_count(level, "width", found->levels[i].size.width);
        add_count(level, "height", found->levels[i].size.height);
        add_count(level, "bytes", found->levels[i].nbytes);
    }
    const node methods = add(root, "methods", json_object_new_object());
    for (size_t i = 0; i < found->method_count; i++) {
        const node method = add(methods, found->methods[i].name, json_object_new_object());
        add_count(method, "tiles", found->methods[i].tile_count);
        add_count(method, "bytes", found->methods[i].nbytes);
    }
}

hic_status print_summary_as_json(const file_summary *found, hic_error *error) {
    bool has_failed = false;
    const node root = {json_object_new_object(), &has_failed};
    add_text(root, "file", found->path);
    add_storage(root, &found->file);
    add_image(root, found);
    add_totals(root, found);
    const int style =
        JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE;
    const char *text = has_failed ? NULL : json_object_to_json_string_ext(root.json, style);
    if (text)
        puts(text);
    json_object_put(root.json);
    return text ? HIC_OK : no_memory(error);
}
