/* Between GeoTIFF keys and a CRS, by GDAL's conventions where the standard leaves room. */
#ifndef CLI_GEO_CRS_KEYS_H
#define CLI_GEO_CRS_KEYS_H

#include "geo/crs.h"
#include "geo/keys.h"

/* A CRS for which there are no keys stands as WKT in PCSCitationGeoKey, after this. */
#define WKT_CITATION_PREFIX "ESRI PE String = "

/* NULL where the keys hold no CRS, or one that cannot be understood. */
PJ *crs_from_keys(crs_pool *pool, const geo_keys *set);
/* Whether the keys try to describe a CRS. */
bool keys_claim_crs(const geo_keys *set);

/* Makes a new set, to be freed even on failure, and warns of what it cannot hold. */
hic_status crs_to_keys(crs_pool *pool, PJ *crs, geo_keys *set, hic_error *error);

#endif
