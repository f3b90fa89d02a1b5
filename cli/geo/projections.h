/* The map projections that GeoTIFF keys can describe, to and from PROJ's conversions. */
#ifndef CLI_GEO_PROJECTIONS_H
#define CLI_GEO_PROJECTIONS_H

#include "geo/crs.h"
#include "geo/keys.h"

#include <geo_normalize.h>

/* NULL where the keys name no projection, or an unknown one. `unit` is that of the CRS. */
PJ *projection_from_keys(crs_pool *pool, const GTIFDefn *definition, crs_unit unit);
/* Sets nothing where GeoTIFF has no code for the method. */
void projection_to_keys(crs_pool *pool, PJ *conversion, crs_unit unit, geo_keys *set);

/* The axes that go with the keys' projection. */
PJ *projection_axes(crs_pool *pool, const GTIFDefn *definition, crs_unit unit);

#endif
