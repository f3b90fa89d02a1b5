/* Short ways to read and set the items of a hic_image. */
#ifndef CLI_SUPPORT_METADATA_ITEMS_H
#define CLI_SUPPORT_METADATA_ITEMS_H

#include "host_common/metadata.h"

/* Whether the whole image has this item, with this value in any case. */
bool item_is(const hic_image *image, const char *domain, const char *key, const char *value);

/* Whether its items describe one file's storage, and mean nothing in another. */
bool is_private_domain(const char *domain);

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
/* Returns false unless all of the text is a number. A float's is rounded to the type. */
bool parse_nodata(const char *text, hic_sample_type type, hic_nodata *nodata);
/* The float that a number written with few digits stands for, where there is one. */
double nearest_float(double value);

#endif
