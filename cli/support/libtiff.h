/* Setting libtiff up, and collecting its errors and warnings. */
#ifndef CLI_SUPPORT_LIBTIFF_H
#define CLI_SUPPORT_LIBTIFF_H

#include <hic/hic.h>
#include <tiffio.h>

/* Teaches libtiff the tags of GeoTIFF and GDAL, and keeps it from printing. Idempotent. */
void tiff_library_start(void);

void tiff_clear_errors(void);
/* The first error since they were cleared, or NULL. A codec's warning of damage is one. */
const char *tiff_first_error(void);
/* The same, but never NULL. */
const char *tiff_cause(void);
/* The names of the tags that libtiff has dropped since errors were cleared, or "". */
const char *tiff_lost_tags(void);

/* Says that libtiff would not take the tag, unless `is_set`. */
hic_status tiff_check_tag(int is_set, const char *name, hic_error *error);

/* NULL where the tag is absent. */
const char *tiff_text(TIFF *tiff, uint32_t tag);
/* A list of doubles; returns its length, 0 where the tag is absent. */
size_t tiff_doubles(TIFF *tiff, uint32_t tag, const double **values);
hic_status tiff_set_doubles(TIFF *tiff, uint32_t tag, const double *values, size_t count,
                            hic_error *error);

#endif
