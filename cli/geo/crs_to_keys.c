#include "geo/crs_keys.h"

#include "geo/projections.h"
#include "support/errors.h"
#include "support/text.h"

#include <math.h>
#include <proj_experimental.h>
#include <string.h>

enum { SHIFT_VALUE_COUNT = 7 };

/* The code of a CRS, unless it has been edited since it was given one. */
static unsigned true_code_of(crs_pool *pool, PJ *crs) {
    const unsigned code = crs_code_of(crs);
    return code && crs_are_alike(pool, crs, crs_look_up(pool, code, PJ_CATEGORY_CRS)) ? code : 0;
}

/* WKT gives the codes of the outermost object only, so those within are found by name. */
static PJ *find_by_name(crs_pool *pool, PJ *object) {
    return object ? crs_find_by_name(pool, "EPSG", proj_get_name(object), proj_get_type(object))
                  : NULL;
}

static unsigned crs_code(crs_pool *pool, PJ *crs) {
    const unsigned code = true_code_of(pool, crs);
    PJ *namesake = code ? NULL : find_by_name(pool, crs);
    return namesake && crs_are_alike(pool, crs, namesake) ? crs_code_of(namesake) : code;
}

static unsigned datum_code(crs_pool *pool, PJ *datum) {
    PJ *known = crs_code_of(datum) ? crs_look_up(pool, crs_code_of(datum), PJ_CATEGORY_DATUM)
                                   : find_by_name(pool, datum);
    return known && proj_is_equivalent_to_with_ctx(pool->context, datum, known, PJ_COMP_EQUIVALENT)
               ? crs_code_of(known)
               : 0;
}

/* `category` is "linear" or "angular". */
static unsigned unit_code(crs_pool *pool, crs_unit unit, const char *category) {
    PROJ_UNIT_INFO **units = proj_get_units_from_database(pool->context, "EPSG", category, 0, NULL);
    uint32_t lowest = 0, code;
    /* Of units that are alike, those of GeoTIFF 1.0 have the lowest codes from 9001 on. */
    for (size_t i = 0; units && units[i]; i++)
        if (fabs(units[i]->conv_factor / unit.factor - 1) < 1e-11 &&
            parse_whole_numbers(units[i]->code, &code, 1) && code >= Linear_Meter &&
            (!lowest || code < lowest))
            lowest = code;
    proj_unit_list_destroy(units);
    return lowest;
}

static void write_unit(crs_pool *pool, crs_unit unit, geokey_t key, geokey_t size_key,
                       geo_keys *set) {
    const unsigned code =
        unit_code(pool, unit, key == GeogAngularUnitsGeoKey ? "angular" : "linear");
    geo_key_set_code(set, key, code);
    if (!code)
        geo_key_set_real(set, size_key, unit.factor);
}

static void write_datum(crs_pool *pool, PJ *crs, crs_unit angle, geo_keys *set) {
    PJ_CONTEXT *context = pool->context;
    PJ *datum = crs_keep(pool, proj_crs_get_datum_forced(context, crs));
    PJ *ellipsoid = crs_keep(pool, proj_get_ellipsoid(context, crs));
    PJ *meridian = crs_keep(pool, proj_get_prime_meridian(context, crs));
    double major, minor, inverse_flattening, longitude, radians_per_unit;
    if (!datum ||
        !proj_ellipsoid_get_parameters(context, ellipsoid, &major, &minor, NULL,
                                       &inverse_flattening) ||
        !proj_prime_meridian_get_parameters(context, meridian, &longitude, &radians_per_unit, NULL))
        return;
    geo_key_set_text(set, GeogCitationGeoKey,
                     "GCS Name = %s|Datum = %s|Ellipsoid = %s|Primem = %s|", proj_get_name(crs),
                     proj_get_name(datum), proj_get_name(ellipsoid), proj_get_name(meridian));
    geo_key_set_code(set, GeogGeodeticDatumGeoKey, datum_code(pool, datum));
    geo_key_set_code(set, GeogEllipsoidGeoKey, crs_code_of(ellipsoid));
    geo_key_set_real(set, GeogSemiMajorAxisGeoKey, major);
    if (inverse_flattening != 0)
        geo_key_set_real(set, GeogInvFlatteningGeoKey, inverse_flattening);
    else
        geo_key_set_real(set, GeogSemiMinorAxisGeoKey, minor);
    geo_key_set_real(set, GeogPrimeMeridianLongGeoKey, longitude * radians_per_unit / angle.factor);
}

static void write_geodetic(crs_pool *pool, PJ *crs, geo_keys *set) {
    const unsigned code = crs_code(pool, crs);
    const crs_unit unit = crs_unit_of(pool, crs);
    const bool is_geocentric = proj_get_type(crs) == PJ_TYPE_GEOCENTRIC_CRS;
    geo_key_set_code(set, GeographicTypeGeoKey, code);
    if (is_geocentric)
        write_unit(pool, unit, GeogLinearUnitsGeoKey, GeogLinearUnitSizeGeoKey, set);
    else
        write_unit(pool, unit, GeogAngularUnitsGeoKey, GeogAngularUnitSizeGeoKey, set);
    if (code)
        geo_key_set_text(set, GeogCitationGeoKey, "%s", proj_get_name(crs));
    else
        write_datum(pool, crs, is_geocentric ? (crs_unit){"degree", RADIANS_PER_DEGREE} : unit,
                    set);
}

static void write_projected(crs_pool *pool, PJ *crs, geo_keys *set) {
    const unsigned code = crs_code(pool, crs);
    const crs_unit unit = crs_unit_of(pool, crs);
    geo_key_set_code(set, ProjectedCSTypeGeoKey, code);
    write_unit(pool, unit, ProjLinearUnitsGeoKey, ProjLinearUnitSizeGeoKey, set);
    if (code)
        return;
    PJ *base = crs_keep(pool, proj_crs_get_geodetic_crs(pool->context, crs));
    PJ *conversion = crs_keep(pool, proj_crs_get_coordoperation(pool->context, crs));
    /* Readers disagree on the unit of a projection's angles, unless the CRS's own is degrees. */
    if (!base || !conversion ||
        fabs(crs_unit_of(pool, base).factor / RADIANS_PER_DEGREE - 1) > 1e-10)
        return;
    write_geodetic(pool, base, set);
    geo_key_set_code(set, ProjectionGeoKey, 0);
    projection_to_keys(pool, conversion, unit, set);
}

static void write_horizontal(crs_pool *pool, PJ *crs, geo_keys *set) {
    const PJ_TYPE type = proj_get_type(crs);
    geo_key_set_text(set, GTCitationGeoKey, "%s", proj_get_name(crs));
    if (type == PJ_TYPE_PROJECTED_CRS) {
        geo_key_set_code(set, GTModelTypeGeoKey, ModelTypeProjected);
        write_projected(pool, crs, set);
    } else if (type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOCENTRIC_CRS) {
        geo_key_set_code(set, GTModelTypeGeoKey,
                         type == PJ_TYPE_GEOCENTRIC_CRS ? ModelTypeGeocentric
                                                        : ModelTypeGeographic);
        write_geodetic(pool, crs, set);
    } else {
        write_unit(pool, crs_unit_of(pool, crs), ProjLinearUnitsGeoKey, ProjLinearUnitSizeGeoKey,
                   set);
    }
}

static void write_vertical(crs_pool *pool, PJ *crs, geo_keys *set) {
    const unsigned code = crs_code(pool, crs);
    GTIFSetVersionNumbers(set->keys, GEOTIFF_SPEC_1_1_VERSION, GEOTIFF_SPEC_1_1_KEY_REVISION,
                          GEOTIFF_SPEC_1_1_MINOR_REVISION);
    geo_key_set_code(set, VerticalCSTypeGeoKey, code);
    if (code)
        return;
    PJ *datum = crs_keep(pool, proj_crs_get_datum_forced(pool->context, crs));
    geo_key_set_text(set, VerticalCitationGeoKey, "%s", proj_get_name(crs));
    geo_key_set_code(set, VerticalDatumGeoKey, datum_code(pool, datum));
    geo_key_set_code(set, VerticalUnitsGeoKey, unit_code(pool, crs_unit_of(pool, crs), "linear"));
}

/* Returns false where the shift is not one of three or seven values, but a grid, say. */
static bool write_datum_shift(crs_pool *pool, PJ *shift, geo_keys *set) {
    double values[SHIFT_VALUE_COUNT];
    return proj_coordoperation_get_towgs84_values(pool->context, shift, values, SHIFT_VALUE_COUNT,
                                                  false) &&
           GTIFKeySet(set->keys, GeogTOWGS84GeoKey, TYPE_DOUBLE, SHIFT_VALUE_COUNT, values);
}

/* The three ways to write a CRS return whether they could; each is then read back. */

static bool write_as_keys(crs_pool *pool, PJ *crs, geo_keys *set) {
    crs_parts parts = crs_split(pool, crs);
    if (proj_get_type(parts.horizontal) == PJ_TYPE_GEOGRAPHIC_3D_CRS) {
        parts.vertical = parts.horizontal;
        parts.horizontal =
            crs_keep(pool, proj_crs_demote_to_2D(pool->context, NULL, parts.horizontal));
    }
    if (!parts.horizontal)
        return false;
    write_horizontal(pool, parts.horizontal, set);
    if (parts.vertical)
        write_vertical(pool, parts.vertical, set);
    return !parts.datum_shift || write_datum_shift(pool, parts.datum_shift, set);
}

static bool write_as_wkt(crs_pool *pool, PJ *crs, PJ_WKT_TYPE dialect, geo_keys *set) {
    const char *const options[] = {"MULTILINE=NO", NULL};
    const char *wkt = proj_as_wkt(pool->context, crs, dialect, options);
    if (!wkt || strlen(WKT_CITATION_PREFIX) + strlen(wkt) >= GEO_TEXT_NBYTES)
        return false;
    geo_key_set_code(set, GTModelTypeGeoKey, 0);
    geo_key_set_text(set, PCSCitationGeoKey, WKT_CITATION_PREFIX "%s", wkt);
    return true;
}

static bool write_as_esri_wkt(crs_pool *pool, PJ *crs, geo_keys *set) {
    return !crs_split(pool, crs).datum_shift && write_as_wkt(pool, crs, PJ_WKT1_ESRI, set);
}

static bool write_as_wkt2(crs_pool *pool, PJ *crs, geo_keys *set) {
    return write_as_wkt(pool, crs, PJ_WKT2_2019, set);
}

hic_status crs_to_keys(crs_pool *pool, PJ *crs, geo_keys *set, hic_error *error) {
    /* Those that more programs read come first. */
    static bool (*const ways[])(crs_pool *, PJ *, geo_keys *) = {write_as_keys, write_as_esri_wkt,
                                                                 write_as_wkt2};
    const crs_parts wanted = crs_split(pool, crs);
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        TRY(geo_keys_new(set, error));
        const crs_parts got =
            crs_split(pool, ways[i](pool, crs, set) ? crs_from_keys(pool, set) : NULL);
        if (crs_are_alike(pool, wanted.horizontal, got.horizontal)) {
            if (!crs_are_alike(pool, wanted.vertical, got.vertical) ||
                wanted.has_geoid != got.has_geoid)
                warning("a GeoTIFF holds only part of the vertical CRS \"%s\"",
                        proj_get_name(wanted.vertical));
            return HIC_OK;
        }
        geo_keys_free(set);
    }
    warning("a GeoTIFF holds only part of the CRS \"%s\"; hic info --json shows it all",
            proj_get_name(crs));
    TRY(geo_keys_new(set, error));
    write_as_keys(pool, crs, set);
    return HIC_OK;
}
