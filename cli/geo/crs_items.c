#include "geo/crs_items.h"

#include "geo/crs_keys.h"
#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

#define AREA_OR_POINT "AREA_OR_POINT"

typedef struct crs_task {
    crs_pool pool;
    geo_keys set;
    const char *crs_key, *axis_order_key;
} crs_task;

static hic_status start_task(crs_task *task, bool is_for_gcps, hic_error *error) {
    *task = (crs_task){.crs_key = is_for_gcps ? HIC_KEY_GCP_CRS : HIC_KEY_CRS,
                       .axis_order_key = is_for_gcps ? HIC_KEY_GCP_AXIS_ORDER : HIC_KEY_AXIS_ORDER};
    return crs_pool_start(&task->pool, error);
}

static void end_task(crs_task *task) {
    geo_keys_free(&task->set);
    crs_pool_end(&task->pool);
}

/* Without its database PROJ knows no code, and every CRS would be lost. */
static hic_status check_database(const crs_task *task, hic_error *error) {
    if (proj_context_get_database_path(task->pool.context))
        return HIC_OK;
    return fail(error, HIC_ERROR_IO,
                "cannot translate the CRS: PROJ does not find proj.db (see PROJ_DATA)");
}

bool crs_items_say_point(const hic_image *image) {
    return item_is(image, "", AREA_OR_POINT, "Point");
}

/* NULL for no CRS. */
static const char *wkt_of(crs_task *task, PJ *crs) {
    const char *const options[] = {"MULTILINE=NO", NULL};
    return crs ? proj_as_wkt(task->pool.context, crs, PJ_WKT2_2019, options) : NULL;
}

static hic_status store_wkt(crs_task *task, PJ *crs, const char *wkt, hic_image *image,
                            hic_error *error) {
    TRY(set_foreign_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, task->crs_key, wkt, error));
    return hic_image_set_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, task->axis_order_key,
                              crs_axis_order(&task->pool, crs), error);
}

/* ---- Setting ---- */

/* A bare name is refused, since PROJ would take the nearest that it knows. */
static PJ *crs_from_text(crs_pool *pool, const char *text) {
    if (!strchr(text, '{') && strchr(text, '['))
        return crs_from_wkt(pool, text);
    char *definition = format_text("%s%s", text, strstr(text, "proj=") ? " +type=crs" : "");
    PJ *crs = definition && strpbrk(text, ":=")
                  ? crs_keep(pool, proj_create(pool->context, definition))
                  : NULL;
    free(definition);
    return crs && proj_is_crs(crs) ? crs : NULL;
}

static hic_status replace_crs(crs_task *task, const char *text, hic_image *image,
                              hic_error *error) {
    if (text)
        TRY(check_database(task, error));
    PJ *crs = text ? crs_from_text(&task->pool, text) : NULL;
    const char *wkt = wkt_of(task, crs);
    if (text && !wkt)
        return usage_error(error, "PROJ knows no CRS '%.200s'", text);
    /* These were true of the older CRS. The prefixes take in its epoch too. */
    TRY(remove_items(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, GEO_KEYS_ITEM_PREFIX, error));
    TRY(remove_items(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, task->crs_key, error));
    TRY(remove_items(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, task->axis_order_key, error));
    return wkt ? store_wkt(task, crs, wkt, image, error) : HIC_OK;
}

hic_status crs_items_set(hic_image *image, const char *text, bool is_for_gcps, hic_error *error) {
    crs_task task;
    TRY(start_task(&task, is_for_gcps, error));
    const hic_status status = replace_crs(&task, text, image, error);
    end_task(&task);
    return status;
}

/* ---- Reading ---- */

static hic_status store_crs(crs_task *task, PJ *crs, const char *wkt, hic_image *image,
                            bool *has_heights, hic_error *error) {
    TRY(store_wkt(task, crs, wkt, image, error));
    double epoch;
    if (GTIFKeyGetDOUBLE(task->set.keys, CoordinateEpochGeoKey, &epoch, 0, 1) == 1)
        TRY(hic_image_set_number(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_CRS_EPOCH, epoch,
                                 error));

    PJ *vertical = crs_split(&task->pool, crs).vertical;
    *has_heights = vertical != NULL;
    for (uint32_t band = 0; vertical && band < hic_image_band_count(image); band++)
        TRY(hic_image_set_text(image, band, HIC_DOMAIN, HIC_KEY_UNIT,
                               crs_unit_of(&task->pool, vertical).name, error));
    return HIC_OK;
}

static hic_status read_keys(crs_task *task, TIFF *tiff, hic_image *image, bool *has_heights,
                            hic_error *error) {
    TRY(geo_keys_from_tiff(&task->set, tiff, error));
    if (!task->set.keys) {
        warning("%s: its CRS is left out, as its GeoTIFF keys are damaged", TIFFFileName(tiff));
        return HIC_OK;
    }
    const unsigned raster_type = geo_key_short(&task->set, GTRasterTypeGeoKey);
    if (raster_type)
        TRY(hic_image_set_text(image, HIC_WHOLE_IMAGE, "", AREA_OR_POINT,
                               raster_type == RasterPixelIsPoint ? "Point" : "Area", error));
    if (!keys_claim_crs(&task->set))
        return HIC_OK;

    TRY(check_database(task, error));
    TRY(geo_keys_to_items(&task->set, image, error));
    PJ *crs = crs_from_keys(&task->pool, &task->set);
    const char *wkt = wkt_of(task, crs);
    if (wkt)
        return store_crs(task, crs, wkt, image, has_heights, error);
    warning("%s: its GeoTIFF keys describe no CRS that PROJ knows; hic decode gives them back, "
            "but other programs will see no CRS",
            TIFFFileName(tiff));
    return HIC_OK;
}

hic_status crs_items_read(TIFF *tiff, bool is_for_gcps, hic_image *image, bool *has_heights,
                          hic_error *error) {
    crs_task task;
    TRY(start_task(&task, is_for_gcps, error));
    const hic_status status = read_keys(&task, tiff, image, has_heights, error);
    end_task(&task);
    return status;
}

/* ---- Writing ---- */

static hic_status parse_crs(crs_task *task, const hic_image *image, PJ **crs, hic_error *error) {
    const char *wkt = host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, task->crs_key);
    const char *order = host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, task->axis_order_key);
    if (!wkt)
        return HIC_OK;
    TRY(check_database(task, error));
    *crs = crs_from_wkt(&task->pool, wkt);
    if (!*crs) {
        warning("the CRS is left out, as PROJ cannot read it; hic info --json shows it");
    } else if (order && strncmp(order, crs_axis_order(&task->pool, *crs), strlen("1,2")) != 0) {
        warning("the axis order %s is left out: in a GeoTIFF, x is the easting or longitude",
                order);
    }
    return HIC_OK;
}

/* The keys that were kept serve as long as they still say what the CRS says. */
static hic_status choose_keys(crs_task *task, PJ *crs, const hic_image *image, hic_error *error) {
    TRY(geo_keys_from_items(&task->set, image, error));
    if (task->set.keys &&
        crs_are_all_alike(&task->pool, crs, crs_from_keys(&task->pool, &task->set)))
        return HIC_OK;
    geo_keys_free(&task->set);
    return crs ? crs_to_keys(&task->pool, crs, &task->set, error) : geo_keys_new(&task->set, error);
}

static hic_status write_keys(crs_task *task, TIFF *tiff, hic_image *image, hic_error *error) {
    PJ *crs = NULL;
    TRY(parse_crs(task, image, &crs, error));
    TRY(choose_keys(task, crs, image, error));
    const double epoch = hic_image_number(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_CRS_EPOCH, 0);
    if (crs && epoch != 0)
        geo_key_set_real(&task->set, CoordinateEpochGeoKey, epoch);
    if (crs || crs_items_say_point(image)) {
        geo_key_set_code(&task->set, GTRasterTypeGeoKey,
                         crs_items_say_point(image) ? RasterPixelIsPoint : RasterPixelIsArea);
        TRY(hic_image_set_item(image, HIC_WHOLE_IMAGE, "", AREA_OR_POINT, NULL, 0, error));
    }
    return geo_keys_to_tiff(&task->set, tiff, error);
}

hic_status crs_items_write(TIFF *tiff, bool is_for_gcps, hic_image *image, hic_error *error) {
    crs_task task;
    TRY(start_task(&task, is_for_gcps, error));
    const hic_status status = write_keys(&task, tiff, image, error);
    end_task(&task);
    return status;
}
