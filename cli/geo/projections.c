#include "geo/projections.h"

#include "support/errors.h"

#include <math.h>
#include <proj_experimental.h>
#include <stdlib.h>
#include <string.h>

/* A parameter as EPSG knows it. */
typedef struct parameter {
    const char *code, *name;
    PJ_UNIT_TYPE kind;
} parameter;

static const parameter origin_latitude = {"8801", "Latitude of natural origin", PJ_UT_ANGULAR};
static const parameter origin_longitude = {"8802", "Longitude of natural origin", PJ_UT_ANGULAR};
static const parameter origin_scale = {"8805", "Scale factor at natural origin", PJ_UT_SCALE};
static const parameter false_easting = {"8806", "False easting", PJ_UT_LINEAR};
static const parameter false_northing = {"8807", "False northing", PJ_UT_LINEAR};
static const parameter centre_latitude = {"8811", "Latitude of projection centre", PJ_UT_ANGULAR};
static const parameter centre_longitude = {"8812", "Longitude of projection centre", PJ_UT_ANGULAR};
static const parameter line_azimuth = {"8813", "Azimuth of initial line", PJ_UT_ANGULAR};
static const parameter grid_angle = {"8814", "Angle from Rectified to Skew Grid", PJ_UT_ANGULAR};
static const parameter line_scale = {"8815", "Scale factor on initial line", PJ_UT_SCALE};
static const parameter centre_easting = {"8816", "Easting at projection centre", PJ_UT_LINEAR};
static const parameter centre_northing = {"8817", "Northing at projection centre", PJ_UT_LINEAR};
static const parameter cone_latitude = {"8821", "Latitude of false origin", PJ_UT_ANGULAR};
static const parameter cone_longitude = {"8822", "Longitude of false origin", PJ_UT_ANGULAR};
static const parameter parallel_1 = {"8823", "Latitude of 1st standard parallel", PJ_UT_ANGULAR};
static const parameter parallel_2 = {"8824", "Latitude of 2nd standard parallel", PJ_UT_ANGULAR};
static const parameter cone_easting = {"8826", "Easting at false origin", PJ_UT_LINEAR};
static const parameter cone_northing = {"8827", "Northing at false origin", PJ_UT_LINEAR};
static const parameter polar_parallel = {"8832", "Latitude of standard parallel", PJ_UT_ANGULAR};
static const parameter polar_longitude = {"8833", "Longitude of origin", PJ_UT_ANGULAR};

/* Where a method's parameter is found in GTIFDefn.ProjParm, and the key that it is written to. */
typedef struct parameter_mapping {
    const parameter *parameter;
    int slot;
    geokey_t key;
} parameter_mapping;

enum { MAX_PARAMETERS = 7, LATITUDE_SLOT = 0, PARALLEL_SLOT = 2, SCALE_SLOT = 4 };

typedef struct method {
    int geotiff_code;
    const char *epsg_code, *name; /* the code is NULL where EPSG has none */
    parameter_mapping mappings[MAX_PARAMETERS + 1];
} method;

// clang-format off
#define ORIGIN \
    {&origin_latitude, 0, ProjNatOriginLatGeoKey}, {&origin_longitude, 1, ProjNatOriginLongGeoKey}
#define MERIDIAN {&origin_longitude, 1, ProjCenterLongGeoKey}
#define CENTRE {&origin_latitude, 0, ProjCenterLatGeoKey}, MERIDIAN
#define SCALE {&origin_scale, 4, ProjScaleAtNatOriginGeoKey}
#define SHIFT \
    {&false_easting, 5, ProjFalseEastingGeoKey}, {&false_northing, 6, ProjFalseNorthingGeoKey}
#define LINE \
    {&centre_latitude, 0, ProjCenterLatGeoKey}, {&centre_longitude, 1, ProjCenterLongGeoKey}, \
    {&line_azimuth, 2, ProjAzimuthAngleGeoKey}
#define LINE_SCALE {&line_scale, 4, ProjScaleAtCenterGeoKey}
#define SKEW {&grid_angle, 3, ProjRectifiedGridAngleGeoKey}
#define PARALLELS(slot) \
    {&parallel_1, slot, ProjStdParallel1GeoKey}, {&parallel_2, (slot) + 1, ProjStdParallel2GeoKey}
#define CONE \
    {&cone_latitude, 2, ProjNatOriginLatGeoKey}, {&cone_longitude, 3, ProjNatOriginLongGeoKey}, \
    PARALLELS(0), \
    {&cone_easting, 5, ProjFalseEastingGeoKey}, {&cone_northing, 6, ProjFalseNorthingGeoKey}

/* Where two rows share a GeoTIFF code, the first is read, but see uses_second_row. */
static const method methods[] = {
    {CT_TransverseMercator, "9807", "Transverse Mercator", {ORIGIN, SCALE, SHIFT}},
    {CT_TransvMercator_SouthOriented, "9808", "Transverse Mercator (South Orientated)",
     {ORIGIN, SCALE, SHIFT}},
    {CT_Mercator, "9804", "Mercator (variant A)", {ORIGIN, SCALE, SHIFT}},
    {CT_Mercator, "9805", "Mercator (variant B)",
     {{&parallel_1, 2, ProjStdParallel1GeoKey}, {&origin_longitude, 1, ProjNatOriginLongGeoKey},
      SHIFT}},
    {CT_ObliqueMercator, "9812", "Hotine Oblique Mercator (variant A)",
     {LINE, SKEW, LINE_SCALE, SHIFT}},
    {CT_HotineObliqueMercatorAzimuthCenter, "9815", "Hotine Oblique Mercator (variant B)",
     {LINE, SKEW, LINE_SCALE, {&centre_easting, 5, ProjFalseEastingGeoKey},
      {&centre_northing, 6, ProjFalseNorthingGeoKey}}},
    {CT_ObliqueMercator_Laborde, "9813", "Laborde Oblique Mercator", {LINE, LINE_SCALE, SHIFT}},
    {CT_LambertConfConic_1SP, "9801", "Lambert Conic Conformal (1SP)", {ORIGIN, SCALE, SHIFT}},
    {CT_LambertConfConic_2SP, "9802", "Lambert Conic Conformal (2SP)",
     {{&cone_latitude, 0, ProjFalseOriginLatGeoKey}, {&cone_longitude, 1, ProjFalseOriginLongGeoKey},
      PARALLELS(2), {&cone_easting, 5, ProjFalseOriginEastingGeoKey},
      {&cone_northing, 6, ProjFalseOriginNorthingGeoKey}}},
    {CT_AlbersEqualArea, "9822", "Albers Equal Area", {CONE}},
#if PROJ_AT_LEAST_VERSION(9, 3, 0) /* which prefers EPSG's form to its own */
    {CT_EquidistantConic, "1119", "Equidistant Conic", {CONE}},
#endif
    {CT_EquidistantConic, NULL, "Equidistant Conic",
     {{&origin_latitude, 2, ProjNatOriginLatGeoKey}, {&origin_longitude, 3, ProjNatOriginLongGeoKey},
      PARALLELS(0), SHIFT}},
#if !PROJ_AT_LEAST_VERSION(9, 3, 0)
    {CT_EquidistantConic, "1119", "Equidistant Conic", {CONE}},
#endif
    {CT_LambertAzimEqualArea, "9820", "Lambert Azimuthal Equal Area", {CENTRE, SHIFT}},
#if PROJ_AT_LEAST_VERSION(9, 4, 0)
    {CT_AzimuthalEquidistant, "1125", "Azimuthal Equidistant", {CENTRE, SHIFT}},
#endif
    {CT_AzimuthalEquidistant, "9832", "Modified Azimuthal Equidistant", {CENTRE, SHIFT}},
    {CT_Stereographic, NULL, "Stereographic", {CENTRE, SCALE, SHIFT}},
    {CT_ObliqueStereographic, "9809", "Oblique Stereographic", {ORIGIN, SCALE, SHIFT}},
    {CT_PolarStereographic, "9810", "Polar Stereographic (variant A)",
     {{&origin_latitude, 0, ProjNatOriginLatGeoKey},
      {&origin_longitude, 1, ProjStraightVertPoleLongGeoKey}, SCALE, SHIFT}},
    {CT_PolarStereographic, "9829", "Polar Stereographic (variant B)",
     {{&polar_parallel, 0, ProjNatOriginLatGeoKey},
      {&polar_longitude, 1, ProjStraightVertPoleLongGeoKey}, SHIFT}},
    {CT_Equirectangular, "1028", "Equidistant Cylindrical",
     {{&parallel_1, 2, ProjStdParallel1GeoKey}, CENTRE, SHIFT}},
    {CT_CylindricalEqualArea, "9835", "Lambert Cylindrical Equal Area",
     {{&parallel_1, 0, ProjStdParallel1GeoKey}, {&origin_longitude, 1, ProjNatOriginLongGeoKey},
      SHIFT}},
    {CT_CassiniSoldner, "9806", "Cassini-Soldner", {ORIGIN, SHIFT}},
    {CT_Polyconic, "9818", "American Polyconic", {ORIGIN, SHIFT}},
    {CT_NewZealandMapGrid, "9811", "New Zealand Map Grid", {ORIGIN, SHIFT}},
    {CT_Orthographic, "9840", "Orthographic", {CENTRE, SHIFT}},
    {CT_Gnomonic, NULL, "Gnomonic", {CENTRE, SHIFT}},
    {CT_MillerCylindrical, NULL, "Miller Cylindrical", {MERIDIAN, SHIFT}},
    {CT_Robinson, NULL, "Robinson", {MERIDIAN, SHIFT}},
    {CT_Sinusoidal, NULL, "Sinusoidal", {MERIDIAN, SHIFT}},
    {CT_VanDerGrinten, NULL, "Van Der Grinten", {MERIDIAN, SHIFT}},
};
// clang-format on

/* GeoTIFF has one code for variants A and B of these, and their parameters tell which is meant. */
static bool uses_second_row(const GTIFDefn *definition) {
    if (definition->CTProjection == CT_Mercator)
        return definition->ProjParmId[PARALLEL_SLOT] == ProjStdParallel1GeoKey;
    return definition->CTProjection == CT_PolarStereographic &&
           definition->ProjParm[SCALE_SLOT] == 1 &&
           fabs(fabs(definition->ProjParm[LATITUDE_SLOT]) - 90) > 1e-8;
}

static crs_unit unit_for(const parameter *wanted, crs_unit linear) {
    if (wanted->kind == PJ_UT_LINEAR)
        return linear;
    return wanted->kind == PJ_UT_ANGULAR ? (crs_unit){"degree", RADIANS_PER_DEGREE}
                                         : (crs_unit){"unity", 1};
}

PJ *projection_from_keys(crs_pool *pool, const GTIFDefn *definition, crs_unit unit) {
    const method *found = methods;
    while (found->geotiff_code != definition->CTProjection)
        if (++found == methods + COUNT_OF(methods))
            return NULL;
    found += uses_second_row(definition);

    PJ_PARAM_DESCRIPTION values[MAX_PARAMETERS];
    int count = 0;
    for (const parameter_mapping *at = found->mappings; at->parameter; at++) {
        const parameter *wanted = at->parameter;
        const crs_unit its_unit = unit_for(wanted, unit);
        /* libgeotiff has turned lengths into metres. */
        const double value =
            definition->ProjParm[at->slot] / (wanted->kind == PJ_UT_LINEAR ? unit.factor : 1);
        values[count++] =
            (PJ_PARAM_DESCRIPTION){wanted->name,  "EPSG",          wanted->code, value,
                                   its_unit.name, its_unit.factor, wanted->kind};
    }
    return crs_keep(pool, proj_create_conversion(pool->context, found->name, NULL, NULL,
                                                 found->name, found->epsg_code ? "EPSG" : NULL,
                                                 found->epsg_code, count, values));
}

static const method *method_of(crs_pool *pool, PJ *conversion) {
    const char *name = NULL, *code = NULL;
    proj_coordoperation_get_method_info(pool->context, conversion, &name, NULL, &code);
    for (const method *row = methods; name && row < methods + COUNT_OF(methods); row++)
        if (code ? row->epsg_code && strcmp(code, row->epsg_code) == 0
                 : strcmp(name, row->name) == 0)
            return row;
    return NULL;
}

static void parameter_to_key(crs_pool *pool, PJ *conversion, const parameter_mapping *at,
                             crs_unit unit, geo_keys *set) {
    for (int i = 0; i < proj_coordoperation_get_param_count(pool->context, conversion); i++) {
        const char *name, *code;
        double value, factor;
        if (proj_coordoperation_get_param(pool->context, conversion, i, &name, NULL, &code, &value,
                                          NULL, &factor, NULL, NULL, NULL, NULL) &&
            strcmp(code ? code : name, code ? at->parameter->code : at->parameter->name) == 0) {
            const double ratio = factor / unit_for(at->parameter, unit).factor;
            geo_key_set_real(set, at->key, fabs(ratio - 1) < 1e-13 ? value : value * ratio);
        }
    }
}

void projection_to_keys(crs_pool *pool, PJ *conversion, crs_unit unit, geo_keys *set) {
    const method *found = method_of(pool, conversion);
    if (!found)
        return;
    geo_key_set_code(set, ProjCoordTransGeoKey, found->geotiff_code);
    for (const parameter_mapping *at = found->mappings; at->parameter; at++)
        parameter_to_key(pool, conversion, at, unit, set);
}

PJ *projection_axes(crs_pool *pool, const GTIFDefn *definition, crs_unit unit) {
    PJ_CARTESIAN_CS_2D_TYPE kind = PJ_CART2D_EASTING_NORTHING;
    if (definition->CTProjection == CT_TransvMercator_SouthOriented)
        kind = PJ_CART2D_WESTING_SOUTHING;
    else if (definition->CTProjection == CT_PolarStereographic)
        kind = definition->ProjParm[LATITUDE_SLOT] > 0
                   ? PJ_CART2D_NORTH_POLE_EASTING_SOUTH_NORTHING_SOUTH
                   : PJ_CART2D_SOUTH_POLE_EASTING_NORTH_NORTHING_NORTH;
    return crs_keep(pool, proj_create_cartesian_2D_cs(pool->context, kind, unit.name, unit.factor));
}
