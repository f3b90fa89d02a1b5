#include "geo/crs_keys.h"

#include "geo/projections.h"
#include "libhic/base/platform/text.h"
#include "support/errors.h"
#include "support/text.h"

#include <math.h>
#include <proj_experimental.h>
#include <string.h>

enum { WGS_84 = 4326 };

typedef struct reading {
    crs_pool *pool;
    PJ_CONTEXT *context;
    const geo_keys *set;
    GTIFDefn definition; /* the keys, completed from the database, in metres and degrees */
} reading;

typedef struct name {
    char text[256];
} name;

/* A citation is a plain name, or fields as in "GCS Name = a|Datum = b|". */
static name cited(const reading *in, geokey_t key, const char *field, const char *fallback) {
    const geo_text citation = geo_key_text(in->set, key);
    const char *start = strstr(citation.text, field);
    if (start)
        start += strlen(field);
    else if (strstr(field, " Name") && !strstr(citation.text, " = "))
        start = citation.text;
    if (!start || strcspn(start, "|\n") == 0)
        start = fallback;
    name found;
    (void)snprintf(found.text, sizeof found.text, "%.*s", (int)strcspn(start, "|\n"), start);
    return found;
}

static crs_unit unit_with_code(const reading *in, unsigned code, double factor) {
    crs_unit unit = {"unknown", factor > 0 ? factor : 1}, known;
    if (proj_uom_get_info_from_database(in->context, "EPSG", format_number(code).text, &known.name,
                                        &known.factor, NULL) &&
        known.factor > 0)
        unit = known;
    return unit;
}

/* ERDAS Imagine may name feet in its citation alone. Gives their code, or 0. */
static unsigned cited_feet(const reading *in) {
    if (geo_key_short(in->set, ProjLinearUnitsGeoKey))
        return 0;
    const name unit = cited(in, GTCitationGeoKey, "\nUnits = ", "");
    if (strcasecmp(unit.text, "feet") == 0 || strcasecmp(unit.text, "us_survey_feet") == 0)
        return Linear_Foot_US_Survey;
    return strcasecmp(unit.text, "international_feet") == 0 ? Linear_Foot : 0;
}

static crs_unit linear_unit(const reading *in) {
    const GTIFDefn *definition = &in->definition;
    if (cited_feet(in))
        return unit_with_code(in, cited_feet(in), 1);
    const bool is_metre =
        definition->UOMLength == KvUserDefined && definition->UOMLengthInMeters == 1;
    return unit_with_code(in, is_metre ? Linear_Meter : definition->UOMLength,
                          definition->UOMLengthInMeters);
}

static crs_unit angular_unit(const reading *in) {
    const double degrees = in->definition.UOMAngleInDegrees;
    if (!(degrees > 0) || fabs(degrees - 1) < 1e-12)
        return (crs_unit){"degree", RADIANS_PER_DEGREE};
    return unit_with_code(in, in->definition.UOMAngle, degrees * RADIANS_PER_DEGREE);
}

static PJ *look_up_key(const reading *in, geokey_t key, PJ_CATEGORY category) {
    return crs_look_up(in->pool, geo_key_code(in->set, key), category);
}

static name name_by_code(const reading *in, geokey_t key, PJ_CATEGORY category, const char *field,
                         const char *fallback) {
    PJ *known = look_up_key(in, key, category);
    name found = cited(in, GeogCitationGeoKey, field, fallback);
    if (known)
        (void)snprintf(found.text, sizeof found.text, "%s", proj_get_name(known));
    return found;
}

static double inverse_flattening(const reading *in) {
    const double major = in->definition.SemiMajor, minor = in->definition.SemiMinor;
    double stated;
    if (GTIFKeyGetDOUBLE(in->set->keys, GeogInvFlatteningGeoKey, &stated, 0, 1) == 1)
        return stated;
    return fabs(major - minor) < 1e-8 * major || minor <= 0 ? 0 : major / (major - minor);
}

static PJ *geographic_from_parts(const reading *in) {
    const GTIFDefn *definition = &in->definition;
    const crs_unit unit = angular_unit(in);
    const name crs_name = cited(in, GeogCitationGeoKey, "GCS Name = ", "unknown");
    PJ *axes =
        crs_keep(in->pool, proj_create_ellipsoidal_2D_cs(in->context, PJ_ELLPS2D_LATITUDE_LONGITUDE,
                                                         unit.name, unit.factor));
    PJ *datum = look_up_key(in, GeogGeodeticDatumGeoKey, PJ_CATEGORY_DATUM);
    if (!axes)
        return NULL;
    if (datum)
        return crs_keep(in->pool, proj_create_geographic_crs_from_datum(in->context, crs_name.text,
                                                                        datum, axes));

    const name datum_name = cited(in, GeogCitationGeoKey, "Datum = ", "unnamed");
    const name ellipsoid =
        name_by_code(in, GeogEllipsoidGeoKey, PJ_CATEGORY_ELLIPSOID, "Ellipsoid = ", "unnamed");
    const name meridian = name_by_code(in, GeogPrimeMeridianGeoKey, PJ_CATEGORY_PRIME_MERIDIAN,
                                       "Primem = ", "Greenwich");
    /* Keys that name no ellipsoid are taken to mean that of WGS 84. */
    const bool has_ellipsoid = definition->SemiMajor > 0;
    return crs_keep(in->pool,
                    proj_create_geographic_crs(
                        in->context, crs_name.text, datum_name.text, ellipsoid.text,
                        has_ellipsoid ? definition->SemiMajor : 6378137,
                        has_ellipsoid ? inverse_flattening(in) : 298.257223563, meridian.text,
                        definition->PMLongToGreenwich, "degree", RADIANS_PER_DEGREE, axes));
}

static PJ *geographic_crs(const reading *in) {
    const unsigned code = (unsigned short)in->definition.GCS;
    if (code == 0 || code == KvUserDefined)
        return geographic_from_parts(in);
    PJ *known = crs_look_up(in->pool, code, PJ_CATEGORY_CRS);
    return known || !(in->definition.SemiMajor > 0) ? known : geographic_from_parts(in);
}

static name projected_name(const reading *in) {
    const name of_imagine = cited(in, GTCitationGeoKey, "Projection Name = ", "unnamed");
    const name general = cited(in, GTCitationGeoKey, "PCS Name = ", of_imagine.text);
    return cited(in, PCSCitationGeoKey, "PCS Name = ", general.text);
}

/* ESRI's and ERDAS's programs may give a state plane zone by ESRI's name for it, and no keys. */
static PJ *cited_state_plane(const reading *in) {
    const name crs_name = projected_name(in);
    if (in->definition.CTProjection != KvUserDefined || !strstr(crs_name.text, "_StatePlane_"))
        return NULL;
    return crs_find_by_name(in->pool, NULL, crs_name.text, PJ_TYPE_PROJECTED_CRS);
}

static PJ *projected_from_parts(const reading *in) {
    const crs_unit unit = linear_unit(in);
    PJ *conversion = geo_key_code(in->set, ProjCoordTransGeoKey)
                         ? NULL
                         : look_up_key(in, ProjectionGeoKey, PJ_CATEGORY_COORDINATE_OPERATION);
    if (!conversion)
        conversion = projection_from_keys(in->pool, &in->definition, unit);
    const name crs_name = projected_name(in);
    return crs_keep(in->pool, proj_create_projected_crs(
                                  in->context, crs_name.text, geographic_crs(in), conversion,
                                  projection_axes(in->pool, &in->definition, unit)));
}

/* Keys that stand beside a code override its parts. */
static PJ *projected_crs(const reading *in) {
    PJ *known = look_up_key(in, ProjectedCSTypeGeoKey, PJ_CATEGORY_CRS);
    if (!known)
        known = cited_state_plane(in);
    if (!known)
        return projected_from_parts(in);
    PJ *base = crs_keep(in->pool, proj_crs_get_geodetic_crs(in->context, known));
    const unsigned base_code = geo_key_code(in->set, GeographicTypeGeoKey);
    if (geo_key_code(in->set, ProjCoordTransGeoKey) ||
        (base_code && base_code != crs_code_of(base))) {
        PJ *built = projected_from_parts(in);
        if (built && !crs_are_alike(in->pool, built, known))
            return built;
    }
    const crs_unit unit = linear_unit(in);
    if (!(geo_key_short(in->set, ProjLinearUnitsGeoKey) || cited_feet(in)) ||
        fabs(unit.factor / crs_unit_of(in->pool, known).factor - 1) < 1e-10)
        return known;
    return crs_keep(in->pool, proj_crs_alter_cs_linear_unit(in->context, known, unit.name,
                                                            unit.factor, NULL, NULL));
}

static PJ *geocentric_crs(const reading *in) {
    PJ *geodetic = geographic_crs(in);
    if (!geodetic || proj_get_type(geodetic) == PJ_TYPE_GEOCENTRIC_CRS)
        return geodetic;
    const crs_unit unit = linear_unit(in);
    PJ *datum = crs_keep(in->pool, proj_crs_get_datum_forced(in->context, geodetic));
    return crs_keep(in->pool, proj_create_geocentric_crs_from_datum(
                                  in->context, cited(in, GTCitationGeoKey, " Name", "unnamed").text,
                                  datum, unit.name, unit.factor));
}

static PJ *local_crs(const reading *in) {
    const name general = cited(in, GeogCitationGeoKey, "GCS Name = ", "unnamed");
    const name crs_name = cited(in, GTCitationGeoKey, "PCS Name = ", general.text);
    const crs_unit unit = linear_unit(in);
    PJ *crs = crs_keep(in->pool, proj_create_engineering_crs(in->context, crs_name.text));
    return crs_keep(in->pool, proj_crs_alter_cs_linear_unit(in->context, crs, unit.name,
                                                            unit.factor, NULL, NULL));
}

static PJ *cited_crs(const reading *in) {
    const geo_text citation = geo_key_text(in->set, PCSCitationGeoKey);
    const char *wkt = strstr(citation.text, WKT_CITATION_PREFIX);
    return wkt ? crs_from_wkt(in->pool, wkt + strlen(WKT_CITATION_PREFIX)) : NULL;
}

/* A datum with a code has better shifts in the database, so only others keep the keys' one. */
static PJ *with_datum_shift(const reading *in, PJ *crs) {
    const double *shift = in->definition.TOWGS84, second = RADIANS_PER_DEGREE / 3600;
    const bool has_rotation = shift[3] != 0 || shift[4] != 0 || shift[5] != 0 || shift[6] != 0;
    if (!crs || in->definition.TOWGS84Count < 3 || in->definition.Datum != KvUserDefined)
        return crs;
    const PJ_PARAM_DESCRIPTION values[] = {
        {"X-axis translation", "EPSG", "8605", shift[0], "metre", 1, PJ_UT_LINEAR},
        {"Y-axis translation", "EPSG", "8606", shift[1], "metre", 1, PJ_UT_LINEAR},
        {"Z-axis translation", "EPSG", "8607", shift[2], "metre", 1, PJ_UT_LINEAR},
        {"X-axis rotation", "EPSG", "8608", shift[3], "arc-second", second, PJ_UT_ANGULAR},
        {"Y-axis rotation", "EPSG", "8609", shift[4], "arc-second", second, PJ_UT_ANGULAR},
        {"Z-axis rotation", "EPSG", "8610", shift[5], "arc-second", second, PJ_UT_ANGULAR},
        {"Scale difference", "EPSG", "8611", shift[6], "parts per million", 1e-6, PJ_UT_SCALE}};
    PJ *source = crs_keep(in->pool, proj_crs_get_geodetic_crs(in->context, crs));
    PJ *target = crs_look_up(in->pool, WGS_84, PJ_CATEGORY_CRS);
    PJ *transformation = crs_keep(
        in->pool, proj_create_transformation(
                      in->context, "Transformation to WGS84", NULL, NULL, source, target, NULL,
                      has_rotation ? "Position Vector transformation (geog2D domain)"
                                   : "Geocentric translations (geog2D domain)",
                      "EPSG", has_rotation ? "9606" : "9603", has_rotation ? 7 : 3, values, -1));
    return crs_keep(in->pool, proj_crs_create_bound_crs(in->context, crs, target, transformation));
}

static PJ *vertical_crs(const reading *in) {
    PJ *known = look_up_key(in, VerticalCSTypeGeoKey, PJ_CATEGORY_CRS);
    PJ *datum = look_up_key(in, VerticalDatumGeoKey, PJ_CATEGORY_DATUM);
    const unsigned unit_code = geo_key_code(in->set, VerticalUnitsGeoKey);
    if (known || !(datum || unit_code || geo_key_short(in->set, VerticalCSTypeGeoKey)))
        return known;
    const crs_unit unit = unit_with_code(in, unit_code ? unit_code : Linear_Meter, 1);
    const name crs_name = cited(in, VerticalCitationGeoKey, "VCS Name = ", "unknown");
    return crs_keep(in->pool,
                    proj_create_vertical_crs_ex(
                        in->context, crs_name.text, datum ? proj_get_name(datum) : "unknown",
                        datum ? "EPSG" : NULL, datum ? proj_get_id_code(datum, 0) : NULL, unit.name,
                        unit.factor, NULL, NULL, NULL, NULL, NULL));
}

/* GeoTIFF 1.0 left its vertical keys vague, and GDAL does not report them. */
static PJ *with_heights(const reading *in, PJ *crs) {
    int version[3];
    GTIFDirectoryInfo(in->set->keys, version, NULL);
    PJ *vertical = crs && version[2] >= GEOTIFF_SPEC_1_1_MINOR_REVISION ? vertical_crs(in) : NULL;
    if (proj_get_type(vertical) == PJ_TYPE_GEOGRAPHIC_3D_CRS)
        return crs_keep(in->pool, proj_crs_promote_to_3D(in->context, NULL, crs));
    if (proj_get_type(vertical) != PJ_TYPE_VERTICAL_CRS)
        return crs;
    name both;
    (void)snprintf(both.text, sizeof both.text, "%s + %s", proj_get_name(crs),
                   proj_get_name(vertical));
    PJ *compound =
        crs_keep(in->pool, proj_create_compound_crs(in->context, both.text, crs, vertical));
    return compound ? compound : crs;
}

bool keys_claim_crs(const geo_keys *set) {
    return set->keys && geo_key_count(set) > (geo_key_short(set, GTRasterTypeGeoKey) != 0);
}

PJ *crs_from_keys(crs_pool *pool, const geo_keys *set) {
    if (!keys_claim_crs(set))
        return NULL;
    reading in = {.pool = pool, .context = pool->context, .set = set};
    GTIFAttachPROJContext(set->keys, pool->context);
    if (!GTIFGetDefn(set->keys, &in.definition))
        return NULL;

    unsigned model = geo_key_code(set, GTModelTypeGeoKey);
    PJ *cited_whole = cited_crs(&in);
    if (!model && cited_whole)
        return cited_whole;
    if (!model && geo_key_code(set, ProjectedCSTypeGeoKey))
        model = ModelTypeProjected;
    PJ *crs = model == ModelTypeProjected    ? projected_crs(&in)
              : model == ModelTypeGeographic ? geographic_crs(&in)
              : model == ModelTypeGeocentric ? geocentric_crs(&in)
                                             : local_crs(&in);
    return crs ? with_heights(&in, with_datum_shift(&in, crs)) : cited_whole;
}
