/* Coordinate reference systems (CRSs) as PROJ holds them. */
#ifndef CLI_GEO_CRS_H
#define CLI_GEO_CRS_H

#include <hic/hic.h>
#include <proj.h>

#define RADIANS_PER_DEGREE 0.017453292519943295

/*
 * Owns every PROJ object of one task, so that they can be made and combined without a thought
 * for their ends. The functions here, like PROJ's, pass a NULL object on.
 */
typedef struct crs_pool {
    PJ_CONTEXT *context;
    PJ **objects;
    size_t count;
} crs_pool;

hic_status crs_pool_start(crs_pool *pool, hic_error *error);
void crs_pool_end(crs_pool *pool);
PJ *crs_keep(crs_pool *pool, PJ *object);

/* NULL where the text describes no CRS. */
PJ *crs_from_wkt(crs_pool *pool, const char *wkt);
/* NULL for a code of 0, or one that PROJ's database lacks. */
PJ *crs_look_up(crs_pool *pool, unsigned code, PJ_CATEGORY category);
/* By a name or an alias; `authority` is NULL for any. */
PJ *crs_find_by_name(crs_pool *pool, const char *authority, const char *name, PJ_TYPE type);
/* The EPSG code that an object carries, where a GeoTIFF key can hold it; else 0. */
unsigned crs_code_of(const PJ *object);

typedef struct crs_parts {
    PJ *horizontal, *vertical; /* the second is NULL but for a compound CRS */
    PJ *datum_shift;           /* to WGS 84, where one is bound to the horizontal part */
    bool has_geoid;            /* whether a transformation is bound to the vertical part */
} crs_parts;
crs_parts crs_split(crs_pool *pool, PJ *crs);

/* Whether two CRSs that are not compound differ in names and axis order at most. */
bool crs_are_alike(crs_pool *pool, PJ *crs, PJ *other);
/* The same for any two, part by part. */
bool crs_are_all_alike(crs_pool *pool, PJ *crs, PJ *other);

typedef struct crs_unit {
    const char *name;
    double factor; /* to metres or radians */
} crs_unit;
/* The unit of the first axis. */
crs_unit crs_unit_of(crs_pool *pool, PJ *crs);

/* As HIC_KEY_AXIS_ORDER, for an x that is the easting or longitude, as it is in a GeoTIFF. */
const char *crs_axis_order(crs_pool *pool, PJ *crs);

#endif
