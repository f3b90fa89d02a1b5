/* Short ways to read and set the items of a hic_image. */
#ifndef CLI_SUPPORT_ITEMS_H
#define CLI_SUPPORT_ITEMS_H

#include <hic/hic.h>

/* NULL where there is no such item. */
const char *item_text(const hic_image *image, uint32_t band, const char *domain, const char *key);
/* Whether the whole image has this item, with this value in any case. */
bool item_is(const hic_image *image, const char *domain, const char *key, const char *value);
double item_number(const hic_image *image, uint32_t band, const char *domain, const char *key,
                   double fallback);

/* Sets text from another format, which need not be UTF-8. */
hic_status set_foreign_text(hic_image *image, uint32_t band, const char *domain, const char *key,
                            const char *text, hic_error *error);
hic_status set_numbers(hic_image *image, uint32_t band, const char *domain, const char *key,
                       const double *values, size_t count, hic_error *error);

/* Removes the items of `domain` whose keys start with `prefix`. */
hic_status remove_items(hic_image *image, uint32_t band, const char *domain, const char *prefix,
                        hic_error *error);

/* A band's nodata value as text, or "" where it has none. */
typedef struct nodata_text {
    char text[32];
} nodata_text;
nodata_text format_nodata(const hic_image *image, uint32_t band);

/* The ground control points, to be freed; NULL where memory ran out. */
hic_gcp *copy_gcps(const hic_image *image, size_t *count);

#endif
