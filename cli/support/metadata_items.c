#include "support/metadata_items.h"

#include "host_common/utf8.h"
#include "libhic/base/platform/text.h"
#include "support/errors.h"
#include "support/text.h"

#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool item_is(const hic_image *image, const char *domain, const char *key, const char *value) {
    const char *text = host_item_text(image, HIC_WHOLE_IMAGE, domain, key);
    return text && strcasecmp(text, value) == 0;
}

bool is_private_domain(const char *domain) {
    return strcmp(domain, HIC_DOMAIN) == 0 || strcmp(domain, "IMAGE_STRUCTURE") == 0;
}

hic_status set_foreign_text(hic_image *image, uint32_t band, const char *domain, const char *key,
                            const char *text, hic_error *error) {
    return host_set_foreign_text(image, band, domain, key, text, strlen(text), error);
}

hic_status set_numbers(hic_image *image, uint32_t band, const char *domain, const char *key,
                       const double *values, size_t count, hic_error *error) {
    char *list = format_numbers(values, count);
    const hic_status status =
        list ? hic_image_set_text(image, band, domain, key, list, error) : no_memory(error);
    free(list);
    return status;
}

hic_status remove_items(hic_image *image, uint32_t band, const char *domain, const char *prefix,
                        hic_error *error) {
    const hic_item *item;
    for (size_t i = 0; (item = hic_image_item(image, band, i));) {
        if (strcmp(item->domain, domain) != 0 || !after_prefix(item->key, prefix)) {
            i++;
            continue;
        }
        /* The item's own key does not outlive the change. */
        char *key = strdup(item->key);
        const hic_status status =
            key ? hic_image_set_item(image, band, domain, key, NULL, 0, error) : no_memory(error);
        free(key);
        TRY(status);
    }
    return HIC_OK;
}

double nearest_float(double value) {
    /* The largest float is often written with too few digits to name it. */
    if (fabs(fabs(value) / FLT_MAX - 1) < 1e-6)
        return copysign(FLT_MAX, value);
    return fabs(value) <= FLT_MAX ? (float)value : value;
}

bool parse_nodata(const char *text, hic_sample_type type, hic_nodata *nodata) {
    char *end;
    errno = 0;
    if (type == HIC_INT64) {
        nodata->int64 = strtoll(text, &end, 10);
    } else if (type == HIC_UINT64) {
        nodata->uint64 = strtoull(text, &end, 10);
        errno = strchr(text, '-') ? ERANGE : errno;
    } else {
        const double value = strtod(text, &end);
        nodata->real = type == HIC_FLOAT32 ? nearest_float(value) : value;
        errno = 0;
    }
    return end > text && !end[strspn(end, " \t\r\n")] && errno == 0;
}

nodata_text format_nodata(const hic_image *image, uint32_t band) {
    nodata_text result = {""};
    hic_nodata nodata;
    if (!hic_image_nodata(image, band, &nodata))
        return result;
    if (hic_image_sample_type(image) == HIC_INT64)
        (void)snprintf(result.text, sizeof result.text, "%" PRId64, nodata.int64);
    else if (hic_image_sample_type(image) == HIC_UINT64)
        (void)snprintf(result.text, sizeof result.text, "%" PRIu64, nodata.uint64);
    else
        (void)snprintf(result.text, sizeof result.text, "%s", format_number(nodata.real).text);
    return result;
}
