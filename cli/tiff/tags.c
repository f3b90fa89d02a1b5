#include "tiff/tags.h"

#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum tag_kind { TAG_TEXT, TAG_RATIONAL, TAG_SHORT, TAG_UNIT, TAG_BYTES } tag_kind;

typedef struct item_tag {
    uint32_t tag;
    tag_kind kind;
    const char *domain, *key;
} item_tag;

#define NAMED(tag, kind)                                                                           \
    { tag, kind, "", #tag }

static const item_tag item_tags[] = {
    NAMED(TIFFTAG_DOCUMENTNAME, TAG_TEXT),
    NAMED(TIFFTAG_IMAGEDESCRIPTION, TAG_TEXT),
    NAMED(TIFFTAG_SOFTWARE, TAG_TEXT),
    NAMED(TIFFTAG_DATETIME, TAG_TEXT),
    NAMED(TIFFTAG_ARTIST, TAG_TEXT),
    NAMED(TIFFTAG_HOSTCOMPUTER, TAG_TEXT),
    NAMED(TIFFTAG_COPYRIGHT, TAG_TEXT),
    NAMED(TIFFTAG_XRESOLUTION, TAG_RATIONAL),
    NAMED(TIFFTAG_YRESOLUTION, TAG_RATIONAL),
    NAMED(TIFFTAG_RESOLUTIONUNIT, TAG_UNIT),
    NAMED(TIFFTAG_MINSAMPLEVALUE, TAG_SHORT),
    NAMED(TIFFTAG_MAXSAMPLEVALUE, TAG_SHORT),
    NAMED(TIFFTAG_ORIENTATION, TAG_SHORT),
    {TIFFTAG_ICCPROFILE, TAG_BYTES, HIC_DOMAIN, HIC_KEY_ICC_PROFILE},
    {TIFFTAG_XMLPACKET, TAG_BYTES, "xml:XMP", "doc"},
};

/* ---- Reading ---- */

/* The tag's value as text; "" where it is absent or says nothing. */
static number_text read_number(TIFF *tiff, const item_tag *tag) {
    static const char *const units[] = {"", " (unitless)", " (pixels/inch)", " (pixels/cm)"};
    number_text number = {""};
    float real;
    uint16_t whole;
    if (tag->kind == TAG_RATIONAL) {
        if (TIFFGetField(tiff, tag->tag, &real))
            (void)snprintf(number.text, sizeof number.text, "%.8g", real);
    } else if (TIFFGetField(tiff, tag->tag, &whole) &&
               !(tag->tag == TIFFTAG_ORIENTATION && whole == ORIENTATION_TOPLEFT)) {
        (void)snprintf(number.text, sizeof number.text, "%u%s", whole,
                       units[tag->kind == TAG_UNIT && whole < COUNT_OF(units) ? whole : 0]);
    }
    return number;
}

static hic_status read_tag(TIFF *tiff, const item_tag *tag, hic_image *image, hic_error *error) {
    if (tag->kind == TAG_BYTES) {
        uint32_t nbytes;
        const void *bytes;
        if (!TIFFGetField(tiff, tag->tag, &nbytes, &bytes))
            return HIC_OK;
        return hic_image_set_item(image, HIC_WHOLE_IMAGE, tag->domain, tag->key, bytes, nbytes,
                                  error);
    }
    const number_text number = tag->kind == TAG_TEXT ? (number_text){""} : read_number(tiff, tag);
    const char *text = tag->kind == TAG_TEXT ? tiff_text(tiff, tag->tag)
                       : number.text[0]      ? number.text
                                             : NULL;
    return text ? set_foreign_text(image, HIC_WHOLE_IMAGE, tag->domain, tag->key, text, error)
                : HIC_OK;
}

static double parse_real_nodata(const char *text, hic_sample_type type) {
    /* Windows once printed NaN and infinity so, and some locales a comma for the point. */
    if (strstr(text, "#QNAN") || strstr(text, "#IND"))
        return NAN;
    if (strstr(text, "#INF"))
        return strchr(text, '-') ? -INFINITY : INFINITY;
    char copy[512];
    (void)snprintf(copy, sizeof copy, "%s", text);
    char *comma = strchr(copy, ',');
    if (comma)
        *comma = '.';
    const double value = strtod(copy, NULL);
    return type == HIC_FLOAT32 ? nearest_float(value) : value;
}

hic_status tiff_nodata_read(TIFF *tiff, hic_image *image, hic_error *error) {
    const char *text = tiff_text(tiff, TIFFTAG_GDAL_NODATA);
    if (!text || !text[0])
        return HIC_OK;
    const hic_sample_type type = hic_image_sample_type(image);
    hic_nodata nodata;
    if (type == HIC_INT64)
        nodata.int64 = strtoll(text, NULL, 10);
    else if (type == HIC_UINT64)
        nodata.uint64 = strtoull(text, NULL, 10);
    else
        nodata.real = parse_real_nodata(text, type);
    for (uint32_t band = 0; band < hic_image_band_count(image); band++)
        TRY(hic_image_set_nodata(image, band, nodata, error));
    return HIC_OK;
}

hic_status tiff_tags_read(TIFF *tiff, hic_image *image, hic_error *error) {
    for (size_t i = 0; i < COUNT_OF(item_tags); i++)
        TRY(read_tag(tiff, &item_tags[i], image, error));
    return HIC_OK;
}

/* ---- Writing ---- */

/* Returns false where the tag cannot hold the item. */
static bool write_tag(TIFF *tiff, const item_tag *tag, const hic_item *item) {
    double number;
    if (tag->kind == TAG_TEXT)
        return TIFFSetField(tiff, tag->tag, item->value);
    if (tag->kind == TAG_BYTES)
        return item->value_nbytes > 0 &&
               TIFFSetField(tiff, tag->tag, (uint32_t)item->value_nbytes, item->value);
    if (!parse_numbers(item->value, &number, 1) || !(number >= 0 && number <= UINT32_MAX))
        return false;
    if (tag->kind == TAG_RATIONAL)
        return TIFFSetField(tiff, tag->tag, number);
    return number <= UINT16_MAX && TIFFSetField(tiff, tag->tag, (int)number);
}

static hic_status write_nodata(TIFF *tiff, const hic_image *image, hic_error *error) {
    const nodata_text first = format_nodata(image, 0);
    for (uint32_t band = 1; band < hic_image_band_count(image); band++)
        if (strcmp(format_nodata(image, band).text, first.text) != 0) {
            warning("the bands differ in their nodata values, and a TIFF has one for all: "
                    "it gets that of band 1 (%s)",
                    first.text[0] ? first.text : "none");
            break;
        }
    return tiff_check_tag(!first.text[0] || TIFFSetField(tiff, TIFFTAG_GDAL_NODATA, first.text),
                          "nodata value", error);
}

hic_status tiff_tags_write(TIFF *tiff, hic_image *image, hic_error *error) {
    for (const item_tag *tag = item_tags; tag < item_tags + COUNT_OF(item_tags); tag++) {
        const hic_item *item = hic_image_find_item(image, HIC_WHOLE_IMAGE, tag->domain, tag->key);
        if (item && write_tag(tiff, tag, item))
            TRY(hic_image_set_item(image, HIC_WHOLE_IMAGE, tag->domain, tag->key, NULL, 0, error));
    }
    return write_nodata(tiff, image, error);
}
