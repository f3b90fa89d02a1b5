#include "commands/command.h"

#include "commands/hic_files.h"
#include "files/input.h"
#include "files/paths.h"
#include "geo/crs_items.h"
#include "geo/derived_metadata.h"
#include "host_common/folder_listing.h"
#include "host_common/utf8.h"
#include "libhic/base/platform/files.h"
#include "libhic/base/platform/text.h"
#include "sidecars/world_file.h"
#include "support/errors.h"
#include "support/interrupts.h"
#include "support/metadata_items.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    FLAG_CRS,
    FLAG_GEOTRANSFORM,
    FLAG_BOUNDS,
    FLAG_WORLD_FILE,
    FLAG_GCP,
    FLAG_NODATA,
    FLAG_SCALE,
    FLAG_OFFSET,
    FLAG_UNIT,
    FLAG_METADATA,
    FLAG_DOMAIN,
    FLAG_BAND,
    FLAG_RECURSIVE
};

/* The items in which the format keeps what hic_image's setters set. */
#define KEY_GEOTRANSFORM "geotransform"
#define KEY_GCPS "gcps"
#define KEY_NODATA "nodata"

typedef struct edit_job {
    const arguments *given;
    const char *path;
    hic_reader *reader;
    hic_image *image;
    uint32_t band; /* HIC_WHOLE_IMAGE where none is given */
    hic_writer *writer;
} edit_job;

static bool is_none(const char *text) { return strcasecmp(text, "none") == 0; }

static hic_status remove_item(hic_image *image, uint32_t band, const char *key, hic_error *error) {
    return hic_image_set_item(image, band, HIC_DOMAIN, key, NULL, 0, error);
}

/* ---- Georeferencing ---- */

static hic_status set_geotransform(hic_image *image, const char *text, hic_error *error) {
    double transform[6];
    if (is_none(text))
        return remove_item(image, HIC_WHOLE_IMAGE, KEY_GEOTRANSFORM, error);
    if (!parse_number_list(text, transform, COUNT_OF(transform)) ||
        transform[1] * transform[5] == transform[2] * transform[4])
        return usage_error(error,
                           "--geotransform must be none, or six numbers parted by commas that give "
                           "a pixel an area, not '%s'",
                           text);
    return hic_image_set_geotransform(image, transform, error);
}

static hic_status set_bounds(hic_image *image, const char *text, hic_error *error) {
    enum { WEST, SOUTH, EAST, NORTH };
    double edges[4];
    if (!parse_number_list(text, edges, COUNT_OF(edges)) || edges[WEST] >= edges[EAST] ||
        edges[SOUTH] >= edges[NORTH])
        return usage_error(error, "--bounds must be WEST,SOUTH,EAST,NORTH, least first, not '%s'",
                           text);
    const double width = (edges[EAST] - edges[WEST]) / hic_image_width(image);
    const double height = (edges[SOUTH] - edges[NORTH]) / hic_image_height(image);
    const double transform[6] = {edges[WEST], width, 0, edges[NORTH], 0, height};
    return hic_image_set_geotransform(image, transform, error);
}

static hic_status parse_gcps(const arguments *given, hic_gcp *points, number_text *ids,
                             size_t *count, hic_error *error) {
    for (const setting *one = given->settings; one->value; one++) {
        double numbers[5] = {0};
        if (one->flag != FLAG_GCP || is_none(one->value))
            continue;
        if (!parse_number_list(one->value, numbers, 4) &&
            !parse_number_list(one->value, numbers, 5))
            return usage_error(error, "--gcp must be none or COLUMN,ROW,X,Y[,Z], not '%s'",
                               one->value);
        ids[*count] = format_number((double)*count + 1);
        points[*count] = (hic_gcp){numbers[0], numbers[1],       numbers[2], numbers[3],
                                   numbers[4], ids[*count].text, NULL};
        ++*count;
    }
    return HIC_OK;
}

static hic_status set_gcps(edit_job *job, hic_error *error) {
    hic_gcp *points = calloc(job->given->setting_count, sizeof *points);
    number_text *ids = calloc(job->given->setting_count, sizeof *ids);
    size_t count = 0;
    hic_status status =
        points && ids ? parse_gcps(job->given, points, ids, &count, error) : no_memory(error);
    if (status == HIC_OK)
        status = count ? hic_image_set_gcps(job->image, points, count, error)
                       : remove_item(job->image, HIC_WHOLE_IMAGE, KEY_GCPS, error);
    free(points);
    free(ids);
    return status;
}

/* As in a GeoTIFF, a geotransform and ground control points replace each other; the CRS stays. */
static hic_status keep_only(hic_image *image, bool keeps_gcps, hic_error *error) {
    static const char *const keys[][2] = {{HIC_KEY_CRS, HIC_KEY_GCP_CRS},
                                          {HIC_KEY_AXIS_ORDER, HIC_KEY_GCP_AXIS_ORDER}};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *kept = keys[i][keeps_gcps], *dropped = keys[i][!keeps_gcps];
        const char *text = host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, dropped);
        if (text && !host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, kept))
            TRY(set_foreign_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, kept, text, error));
        TRY(remove_item(image, HIC_WHOLE_IMAGE, dropped, error));
    }
    return remove_item(image, HIC_WHOLE_IMAGE, keeps_gcps ? KEY_GEOTRANSFORM : KEY_GCPS, error);
}

static hic_status set_crs(hic_image *image, const char *text, hic_error *error) {
    if (is_none(text)) {
        TRY(crs_items_set(image, NULL, false, error));
        return crs_items_set(image, NULL, true, error);
    }
    const bool is_for_gcps =
        hic_image_gcps(image, NULL, 0) && !hic_image_geotransform(image, (double[6]){0});
    if (!hic_is_regular_file(text))
        return crs_items_set(image, text, is_for_gcps, error);
    char *definition;
    TRY(read_text_file(text, &definition, error));
    const hic_status status = crs_items_set(image, definition, is_for_gcps, error);
    free(definition);
    return status;
}

static hic_status edit_georeferencing(edit_job *job, hic_error *error) {
    const char *const *values = job->given->values;
    if (values[FLAG_GEOTRANSFORM])
        TRY(set_geotransform(job->image, values[FLAG_GEOTRANSFORM], error));
    if (values[FLAG_BOUNDS])
        TRY(set_bounds(job->image, values[FLAG_BOUNDS], error));
    if (values[FLAG_WORLD_FILE])
        TRY(world_file_read(values[FLAG_WORLD_FILE], job->image, error));
    if (values[FLAG_GCP])
        TRY(set_gcps(job, error));
    for (int i = FLAG_GEOTRANSFORM; i <= FLAG_GCP; i++)
        if (values[i] && !is_none(values[i]))
            TRY(keep_only(job->image, i == FLAG_GCP, error));
    return values[FLAG_CRS] ? set_crs(job->image, values[FLAG_CRS], error) : HIC_OK;
}

/* ---- Bands and metadata ---- */

static hic_status set_nodata(hic_image *image, uint32_t band, const char *text, hic_error *error) {
    const hic_sample_type type = hic_image_sample_type(image);
    hic_nodata nodata;
    double sample[2];
    if (is_none(text))
        return remove_item(image, band, KEY_NODATA, error);
    if (!parse_nodata(text, type, &nodata) || !hic_blank_sample(type, &nodata, sample))
        return usage_error(error, "--nodata must be none or a value of %s samples, not '%s'",
                           hic_sample_type_name(type), text);
    return hic_image_set_nodata(image, band, nodata, error);
}

static hic_status edit_band(edit_job *job, uint32_t band, hic_error *error) {
    static const char *const keys[] = {
        [FLAG_SCALE] = HIC_KEY_SCALE, [FLAG_OFFSET] = HIC_KEY_OFFSET, [FLAG_UNIT] = HIC_KEY_UNIT};
    const char *const *values = job->given->values;
    if (values[FLAG_NODATA]) {
        TRY(set_nodata(job->image, band, values[FLAG_NODATA], error));
        /* GDAL would go by this item instead. */
        TRY(hic_image_set_item(job->image, HIC_WHOLE_IMAGE, "", "NODATA_VALUES", NULL, 0, error));
    }
    for (int i = FLAG_SCALE; i <= FLAG_UNIT; i++) {
        if (!values[i])
            continue;
        if (i != FLAG_UNIT && !is_none(values[i]) && !parse_number_list(values[i], &(double){0}, 1))
            return usage_error(error, "--%s must be none or a number, not '%s'",
                               edit_command.flags[i].name, values[i]);
        TRY(is_none(values[i])
                ? remove_item(job->image, band, keys[i], error)
                : set_foreign_text(job->image, band, HIC_DOMAIN, keys[i], values[i], error));
    }
    return HIC_OK;
}

static hic_status set_item(edit_job *job, const char *text, hic_error *error) {
    const char *domain = job->given->values[FLAG_DOMAIN] ? job->given->values[FLAG_DOMAIN] : "";
    if (is_private_domain(domain))
        return usage_error(error, "the domain %s describes the file, and cannot be edited", domain);
    if (!strchr(text, '=') || text[0] == '=')
        return usage_error(error, "--metadata must be KEY=VALUE, or KEY= to remove, not '%s'",
                           text);
    char *key = host_to_utf8(text);
    if (!key)
        return no_memory(error);
    char *value = key + strcspn(key, "=");
    *value++ = '\0';
    if (!value[0] && !hic_image_find_item(job->image, job->band, domain, key))
        warning("%s has no item %s to remove", job->path, key);
    const hic_status status =
        hic_image_set_text(job->image, job->band, domain, key, value[0] ? value : NULL, error);
    free(key);
    return status;
}

static hic_status edit_metadata(edit_job *job, hic_error *error) {
    const char *band_text = job->given->values[FLAG_BAND];
    const uint32_t band_count = hic_image_band_count(job->image);
    if (band_text && (!parse_whole_numbers(band_text, &job->band, 1) || job->band-- == 0 ||
                      job->band >= band_count))
        return usage_error(error, "--band must be from 1 to %u for %s, not '%s'", band_count,
                           job->path, band_text);
    for (uint32_t band = 0; band < band_count; band++)
        if (!band_text || band == job->band)
            TRY(edit_band(job, band, error));
    if (job->given->values[FLAG_NODATA])
        TRY(remove_statistics(job->image, error));
    for (const setting *one = job->given->settings; one->value; one++)
        if (one->flag == FLAG_METADATA)
            TRY(set_item(job, one->value, error));
    return HIC_OK;
}

/* ---- The command ---- */

static hic_status edit(edit_job *job, hic_error *error) {
    if (is_stream(job->path))
        return usage_error(error, "edit changes files in place, so it cannot take standard input");
    TRY(open_hic(job->path, &job->reader, error));
    const hic_image *older = hic_reader_image(job->reader);
    TRY(hic_image_copy(older, hic_image_width(older), hic_image_height(older), &job->image, error));
    TRY(edit_georeferencing(job, error));
    TRY(edit_metadata(job, error));
    hic_defer_interrupts();
    TRY(update_hic(job->path, job->reader, job->image, job->given->options, &job->writer, error));
    return finish_hic(job->path, job->writer, error);
}

static hic_status edit_operand(const arguments *given, size_t index, hic_error *error) {
    edit_job job = {.given = given, .path = given->operands.names[index], .band = HIC_WHOLE_IMAGE};
    const hic_status status = edit(&job, error);
    hic_writer_free(job.writer);
    hic_image_free(job.image);
    hic_reader_close(job.reader);
    return status;
}

static int count_given(const arguments *given, int first_flag, int last_flag) {
    int count = 0;
    for (int i = first_flag; i <= last_flag; i++)
        count += given->values[i] != NULL;
    return count;
}

static bool is_of_overviews(const hic_option_info *option) {
    return after_prefix(option->name, "OVERVIEW_") != NULL;
}

static hic_status run(const arguments *given, hic_error *error) {
    bool changes_overviews = false;
    for (const setting *one = given->settings; one->value; one++)
        changes_overviews |= one->option && is_of_overviews(one->option);
    if (!count_given(given, FLAG_CRS, FLAG_METADATA) && !changes_overviews)
        return usage_error(error, "no option says what to change; see hic edit --help");
    if (count_given(given, FLAG_GEOTRANSFORM, FLAG_WORLD_FILE) > 1 ||
        (count_given(given, FLAG_GEOTRANSFORM, FLAG_GCP) > 1 && !is_none(given->values[FLAG_GCP]) &&
         !(given->values[FLAG_GEOTRANSFORM] && is_none(given->values[FLAG_GEOTRANSFORM]))))
        return usage_error(error,
                           "give only one of --geotransform, --bounds, --world-file and --gcp");
    if (given->values[FLAG_DOMAIN] && !given->values[FLAG_METADATA])
        return usage_error(error, "--domain applies only to --metadata");
    if (given->values[FLAG_BAND] && !count_given(given, FLAG_NODATA, FLAG_METADATA))
        return usage_error(error, "--band applies only to --nodata, --scale, --offset, --unit and "
                                  "--metadata");
    return run_on_each_operand(given, given->values[FLAG_RECURSIVE] != NULL, edit_operand, error);
}

static bool takes_option(const hic_option_info *option) {
    return is_of_overviews(option) || strcmp(option->name, "NUM_THREADS") == 0;
}

const command edit_command = {
    .name = "edit",
    .operand_names = "FILE.hic...",
    .summary = "Change georeferencing, metadata or overviews",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .flags =
        {[FLAG_CRS] =
             {"crs", "CRS",
              .help = "A code such as EPSG:4326, WKT, a PROJ string, a file that holds one, or "
                      "none."},
         [FLAG_GEOTRANSFORM] = {"geotransform", "X,A,B,Y,C,D",
                                .help = "The six numbers in GDAL's order, or none."},
         [FLAG_BOUNDS] = {"bounds", "WEST,SOUTH,EAST,NORTH",
                          .help = "The outer edges of a raster with north at the top."},
         [FLAG_WORLD_FILE] = {"world-file", "FILE",
                              .help = "Take the geotransform from this world file."},
         [FLAG_GCP] =
             {"gcp", "COLUMN,ROW,X,Y[,Z]",
              .help = "A ground control point, or none. Give it once for each; they replace all "
                      "older ones."},
         [FLAG_NODATA] = {"nodata", "VALUE",
                          .help = "The value that marks missing samples, or none."},
         [FLAG_SCALE] = {"scale", "NUMBER", .help = "What a sample is multiplied by, or none."},
         [FLAG_OFFSET] = {"offset", "NUMBER", .help = "What is then added to it, or none."},
         [FLAG_UNIT] = {"unit", "TEXT", .help = "The unit of the result, or none."},
         [FLAG_METADATA] = {"metadata", "KEY=VALUE",
                            .help = "Set an item; KEY= removes it. Give it once for each."},
         [FLAG_DOMAIN] = {"domain", "NAME",
                          .help = "The domain of the items. Default: GDAL's default one."},
         [FLAG_BAND] =
             {"band", "N",
              .help = "The band to change, counted from 1. Default: all bands, and the items of "
                      "the whole raster."},
         [FLAG_RECURSIVE] = RECURSIVE_FLAG},
    .takes_option = takes_option,
    .keeps_options = true,
    .run = run,
};
