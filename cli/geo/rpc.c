#include "geo/rpc.h"

#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/text.h"

#include <stdlib.h>

enum { TERM_COUNT = 20, TAG_LENGTH = 92, OPTIONAL_FIELD_COUNT = 2, UNKNOWN_ERROR = -1 };

/* In the tag's order. */
static const struct {
    const char *key;
    size_t count;
} fields[] = {
    {"ERR_BIAS", 1},
    {"ERR_RAND", 1},
    {"LINE_OFF", 1},
    {"SAMP_OFF", 1},
    {"LAT_OFF", 1},
    {"LONG_OFF", 1},
    {"HEIGHT_OFF", 1},
    {"LINE_SCALE", 1},
    {"SAMP_SCALE", 1},
    {"LAT_SCALE", 1},
    {"LONG_SCALE", 1},
    {"HEIGHT_SCALE", 1},
    {"LINE_NUM_COEFF", TERM_COUNT},
    {"LINE_DEN_COEFF", TERM_COUNT},
    {"SAMP_NUM_COEFF", TERM_COUNT},
    {"SAMP_DEN_COEFF", TERM_COUNT},
};

/* GDAL reports 15 digits of each, and is to see the same items in the TIFF and in the .hic. */
static double as_gdal_reports(double value) {
    number_text number;
    (void)snprintf(number.text, sizeof number.text, "%.15g", value);
    return strtod(number.text, NULL);
}

hic_status rpc_read(TIFF *tiff, hic_image *image, hic_error *error) {
    const double *stored;
    if (tiff_doubles(tiff, TIFFTAG_RPCCOEFFICIENT, &stored) != TAG_LENGTH)
        return HIC_OK;
    double reported[TAG_LENGTH];
    for (size_t i = 0; i < TAG_LENGTH; i++)
        reported[i] = as_gdal_reports(stored[i]);
    const double *values = reported;
    for (size_t i = 0; i < COUNT_OF(fields); values += fields[i++].count)
        TRY(set_numbers(image, HIC_WHOLE_IMAGE, RPC_DOMAIN, fields[i].key, values, fields[i].count,
                        error));
    return HIC_OK;
}

hic_status rpc_write(TIFF *tiff, hic_image *image, hic_error *error) {
    double values[TAG_LENGTH] = {UNKNOWN_ERROR, UNKNOWN_ERROR}, *next = values;
    for (size_t i = 0; i < COUNT_OF(fields); next += fields[i++].count) {
        const char *text = host_item_text(image, HIC_WHOLE_IMAGE, RPC_DOMAIN, fields[i].key);
        /* An incomplete set stays among the items, and so goes into GDAL's tag. */
        if (text ? parse_numbers(text, next, fields[i].count) != fields[i].count
                 : i >= OPTIONAL_FIELD_COUNT)
            return HIC_OK;
    }
    TRY(tiff_set_doubles(tiff, TIFFTAG_RPCCOEFFICIENT, values, TAG_LENGTH, error));
    return remove_items(image, HIC_WHOLE_IMAGE, RPC_DOMAIN, "", error);
}
