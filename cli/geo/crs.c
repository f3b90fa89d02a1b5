#include "geo/crs.h"

#include "host_common/wkt.h"
#include "libhic/base/platform/text.h"
#include "support/errors.h"
#include "support/text.h"

#include <geovalues.h>
#include <stdlib.h>
#include <string.h>

static void ignore_log(void *user, int level, const char *message) {
    (void)user, (void)level, (void)message;
}

hic_status crs_pool_start(crs_pool *pool, hic_error *error) {
    *pool = (crs_pool){.context = proj_context_create()};
    if (!pool->context)
        return no_memory(error);
    proj_log_func(pool->context, NULL, ignore_log);
    return HIC_OK;
}

void crs_pool_end(crs_pool *pool) {
    for (size_t i = 0; i < pool->count; i++)
        proj_destroy(pool->objects[i]);
    free(pool->objects);
    proj_context_destroy(pool->context);
}

PJ *crs_keep(crs_pool *pool, PJ *object) {
    PJ **objects = object ? realloc(pool->objects, (pool->count + 1) * sizeof(PJ *)) : NULL;
    if (!objects)
        return proj_destroy(object);
    pool->objects = objects;
    return objects[pool->count++] = object;
}

PJ *crs_from_wkt(crs_pool *pool, const char *wkt) {
    char *adapted = host_wkt_for_proj(wkt, PROJ_VERSION_MAJOR, PROJ_VERSION_MINOR);
    const char *const options[] = {"STRICT=NO", NULL};
    PJ *crs = crs_keep(
        pool, proj_create_from_wkt(pool->context, adapted ? adapted : wkt, options, NULL, NULL));
    free(adapted);
    return crs && proj_is_crs(crs) ? crs : NULL;
}

PJ *crs_look_up(crs_pool *pool, unsigned code, PJ_CATEGORY category) {
    if (!code)
        return NULL;
    /* ArcGIS puts its own codes in the range that GeoTIFF leaves to private use. */
    const char *authority = code > KvUserDefined ? "ESRI" : "EPSG";
    return crs_keep(pool, proj_create_from_database(pool->context, authority,
                                                    format_number(code).text, category, 0, NULL));
}

PJ *crs_find_by_name(crs_pool *pool, const char *authority, const char *name, PJ_TYPE type) {
    PJ_OBJ_LIST *list =
        proj_create_from_name(pool->context, authority, name, &type, 1, false, 1, NULL);
    PJ *found = list && proj_list_get_count(list) > 0
                    ? crs_keep(pool, proj_list_get(pool->context, list, 0))
                    : NULL;
    proj_list_destroy(list);
    return found;
}

unsigned crs_code_of(const PJ *object) {
    const char *authority = object ? proj_get_id_auth_name(object, 0) : NULL;
    uint32_t code;
    return authority && strcasecmp(authority, "EPSG") == 0 &&
                   parse_whole_numbers(proj_get_id_code(object, 0), &code, 1) &&
                   code < KvUserDefined
               ? code
               : 0;
}

static PJ *unbind(crs_pool *pool, PJ *crs, PJ **transformation) {
    if (proj_get_type(crs) != PJ_TYPE_BOUND_CRS)
        return crs;
    *transformation = crs_keep(pool, proj_crs_get_coordoperation(pool->context, crs));
    return crs_keep(pool, proj_get_source_crs(pool->context, crs));
}

crs_parts crs_split(crs_pool *pool, PJ *crs) {
    crs_parts parts = {0};
    crs = unbind(pool, crs, &parts.datum_shift);
    if (proj_get_type(crs) == PJ_TYPE_COMPOUND_CRS) {
        PJ *geoid = NULL;
        parts.vertical =
            unbind(pool, crs_keep(pool, proj_crs_get_sub_crs(pool->context, crs, 1)), &geoid);
        parts.has_geoid = geoid != NULL;
        crs = crs_keep(pool, proj_crs_get_sub_crs(pool->context, crs, 0));
    }
    parts.horizontal = unbind(pool, crs, &parts.datum_shift);
    return parts;
}

static bool are_equivalent(crs_pool *pool, PJ *crs, PJ *other) {
    return crs && other &&
           proj_is_equivalent_to_with_ctx(pool->context, crs, other,
                                          PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS);
}

static PJ *with_easting_first(crs_pool *pool, PJ *crs) {
    return crs ? crs_keep(pool, proj_normalize_for_visualization(pool->context, crs)) : NULL;
}

bool crs_are_alike(crs_pool *pool, PJ *crs, PJ *other) {
    return crs == other || are_equivalent(pool, crs, other) ||
           are_equivalent(pool, with_easting_first(pool, crs), with_easting_first(pool, other));
}

bool crs_are_all_alike(crs_pool *pool, PJ *crs, PJ *other) {
    const crs_parts first = crs_split(pool, crs), second = crs_split(pool, other);
    return crs_are_alike(pool, first.horizontal, second.horizontal) &&
           crs_are_alike(pool, first.vertical, second.vertical);
}

typedef struct axis {
    const char *name, *direction;
    crs_unit unit;
} axis;

/* The name is NULL where there is no such axis. */
static axis axis_of(crs_pool *pool, PJ *crs, int index) {
    axis found = {.direction = "", .unit = {"unknown", 1}};
    PJ *axes = crs_keep(pool, proj_crs_get_coordinate_system(pool->context, crs));
    if (axes && index < proj_cs_get_axis_count(pool->context, axes))
        proj_cs_get_axis_info(pool->context, axes, index, &found.name, NULL, &found.direction,
                              &found.unit.factor, &found.unit.name, NULL, NULL);
    return found;
}

crs_unit crs_unit_of(crs_pool *pool, PJ *crs) { return axis_of(pool, crs, 0).unit; }

const char *crs_axis_order(crs_pool *pool, PJ *crs) {
    const crs_parts parts = crs_split(pool, crs);
    const axis first = axis_of(pool, parts.horizontal, 0);
    const axis second = axis_of(pool, parts.horizontal, 1);
    if (!first.name || !second.name)
        return "1";
    /* Round a pole both axes point the same way, and only their names tell them apart. */
    const bool is_swapped =
        strcmp(first.direction, second.direction) == 0
            ? strncasecmp(first.name, "northing", strlen("northing")) == 0
            : strcmp(first.direction, "north") == 0 && strcmp(second.direction, "east") == 0;
    if (parts.vertical || axis_of(pool, parts.horizontal, 2).name)
        return is_swapped ? "2,1,3" : "1,2,3";
    return is_swapped ? "2,1" : "1,2";
}
