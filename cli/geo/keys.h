/* A set of GeoTIFF keys in memory, and the three tags that hold one. */
#ifndef CLI_GEO_KEYS_H
#define CLI_GEO_KEYS_H

#include "libhic/base/platform/text.h"
#include "support/libtiff.h"

#include <geo_simpletags.h>
#include <geovalues.h>

/* Zeroed, it can be freed. The functions that make one leave it to be freed even on failure. */
typedef struct geo_keys {
    ST_TIFF *tags;
    GTIF *keys; /* NULL where the tags are damaged */
} geo_keys;

hic_status geo_keys_new(geo_keys *set, hic_error *error);
void geo_keys_free(geo_keys *set);

hic_status geo_keys_from_tiff(geo_keys *set, TIFF *tiff, hic_error *error);
hic_status geo_keys_to_tiff(const geo_keys *set, TIFF *tiff, hic_error *error);

/* Keys say things that WKT does not, so a .hic file keeps the tags for the way back. */
#define GEO_KEYS_ITEM_PREFIX "geotiff_"
hic_status geo_keys_from_items(geo_keys *set, const hic_image *image, hic_error *error);
hic_status geo_keys_to_items(const geo_keys *set, hic_image *image, hic_error *error);

int geo_key_count(const geo_keys *set);
/* 0 where the key is absent. */
unsigned geo_key_short(const geo_keys *set, geokey_t key);
/* The same, and 0 for "user-defined" too. */
unsigned geo_key_code(const geo_keys *set, geokey_t key);

/* GDAL reads no more of a key's text than this. */
enum { GEO_TEXT_NBYTES = 2400 };
typedef struct geo_text {
    char text[GEO_TEXT_NBYTES];
} geo_text;
/* "" where the key is absent. */
geo_text geo_key_text(const geo_keys *set, geokey_t key);

/* Sets "user-defined" for a code of 0. */
void geo_key_set_code(geo_keys *set, geokey_t key, unsigned code);
void geo_key_set_real(geo_keys *set, geokey_t key, double value);
void geo_key_set_text(geo_keys *set, geokey_t key, const char *format, ...) HIC_PRINTF(3);

#endif
