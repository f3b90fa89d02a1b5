#include "formats/png_metadata.h"

#include "formats/picture.h"
#include "host_common/profiles.h"
#include "host_common/utf8.h"
#include "libhic/base/platform/text.h"
#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define KEY_COMMENT "TIFFTAG_IMAGEDESCRIPTION"
#define XMP_KEYWORD "XML:com.adobe.xmp"
#define RAW_PROFILE "Raw profile type "

enum { LONGEST_KEYWORD = 79, HEX_LINE_NBYTES = 36, CHROMATICITY_COUNT = 8 };

/* ---- Reading ---- */

/* HOST_PROFILE_COUNT for a chunk that holds none. */
static host_profile profile_in(const png_text *chunk) {
    const char *name = after_prefix(chunk->key, RAW_PROFILE);
    if (strcmp(chunk->key, XMP_KEYWORD) == 0)
        return HOST_PROFILE_XMP;
    if (name && strcasecmp(name, "APP1") == 0)
        return HOST_PROFILE_EXIF;
    host_profile profile = 0;
    while (profile < HOST_PROFILE_COUNT &&
           !(name && strcasecmp(name, host_profile_name(profile)) == 0))
        profile++;
    return profile;
}

static hic_status read_profile(png_text *chunk, host_profile profile, hic_image *image,
                               hic_error *error) {
    const size_t nbytes = after_prefix(chunk->key, RAW_PROFILE)
                              ? host_decode_raw_profile(chunk->text)
                              : strlen(chunk->text);
    if (nbytes)
        return host_set_profile(image, profile, chunk->text, nbytes, error);
    warning("the damaged chunk '%s' is left out", chunk->key);
    return HIC_OK;
}

static hic_status read_text(const png_text *chunk, hic_image *image, hic_error *error) {
    if (strcasecmp(chunk->key, "Comment") == 0)
        return set_foreign_text(image, HIC_WHOLE_IMAGE, "", KEY_COMMENT, chunk->text, error);
    /* ImageMagick notes the times of the file that it read. */
    if (after_prefix(chunk->key, "date:"))
        return HIC_OK;
    if (host_is_png_keyword(chunk->key))
        TRY(set_foreign_text(image, HIC_WHOLE_IMAGE, "", chunk->key, chunk->text, error));
    char *key = host_to_utf8(chunk->key);
    const hic_status status =
        key ? set_foreign_text(image, HIC_WHOLE_IMAGE, HOST_MAGICK_TEXT_DOMAIN, key, chunk->text,
                               error)
            : no_memory(error);
    free(key);
    return status;
}

static hic_status read_texts(png_structp png, png_infop info, hic_image *image, hic_error *error) {
    png_textp chunks = NULL;
    const int count = png_get_text(png, info, &chunks, NULL);
    for (host_profile profile = 0; profile <= HOST_PROFILE_COUNT; profile++)
        for (int i = 0; i < count; i++)
            if (profile_in(&chunks[i]) == profile)
                TRY(profile < HOST_PROFILE_COUNT ? read_profile(&chunks[i], profile, image, error)
                                                 : read_text(&chunks[i], image, error));
    png_bytep exif;
    png_uint_32 nbytes;
    return png_get_eXIf_1(png, info, &nbytes, &exif)
               ? host_set_profile(image, HOST_PROFILE_EXIF, exif, nbytes, error)
               : HIC_OK;
}

/* What a reader would assume, which is sRGB, is not stored. */
static hic_status read_colour_space(png_structp png, png_infop info, hic_image *image,
                                    hic_error *error) {
    png_charp name;
    png_bytep icc;
    png_uint_32 nbytes;
    if (png_get_iCCP(png, info, &name, &(int){0}, &icc, &nbytes))
        return hic_image_set_item(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_ICC_PROFILE, icc,
                                  nbytes, error);
    double gamma, xy[CHROMATICITY_COUNT];
    if (png_get_gAMA(png, info, &gamma) && fabs(gamma - 1 / 2.2) > 1e-4)
        TRY(hic_image_set_number(image, HIC_WHOLE_IMAGE, HOST_MAGICK_DOMAIN, "GAMMA", gamma,
                                 error));
    if (!png_get_cHRM(png, info, &xy[6], &xy[7], &xy[0], &xy[1], &xy[2], &xy[3], &xy[4], &xy[5]) ||
        host_is_srgb_chromaticity(xy))
        return HIC_OK;
    char text[CHROMATICITY_COUNT * NUMBER_TEXT_NBYTES];
    (void)snprintf(text, sizeof text, "%g,%g,%g,%g,%g,%g,%g,%g", xy[0], xy[1], xy[2], xy[3], xy[4],
                   xy[5], xy[6], xy[7]);
    return hic_image_set_text(image, HIC_WHOLE_IMAGE, HOST_MAGICK_DOMAIN, "CHROMATICITY", text,
                              error);
}

hic_status png_metadata_read(png_structp png, png_infop info, hic_image *image, hic_error *error) {
    png_uint_32 x, y;
    int unit;
    if (png_get_pHYs(png, info, &x, &y, &unit))
        TRY(unit == PNG_RESOLUTION_METER
                ? picture_set_resolution(image, x / 100.0, y / 100.0, 3, error)
                : picture_set_resolution(image, x, y, 1, error));
    TRY(read_colour_space(png, info, image, error));
    return read_texts(png, info, image, error);
}

/* ---- Writing ---- */

static void write_text(png_structp png, png_infop info, const char *keyword, const char *text) {
    bool is_plain = strcmp(keyword, XMP_KEYWORD) != 0;
    for (const char *letter = text; *letter; letter++)
        is_plain &= (unsigned char)*letter < 0x80;
    const png_text chunk = {.key = (char *)keyword,
                            .text = (char *)text,
                            .compression = !is_plain ? PNG_ITXT_COMPRESSION_NONE
                                           : after_prefix(keyword, RAW_PROFILE)
                                               ? PNG_TEXT_COMPRESSION_zTXt
                                               : PNG_TEXT_COMPRESSION_NONE};
    png_set_text(png, info, &chunk, 1);
}

/* To be freed; NULL where memory ran out. */
static char *encode_raw_profile(const char *name, const uint8_t *data, size_t nbytes) {
    const size_t capacity = 3 * nbytes + 64;
    char *text = malloc(capacity);
    size_t length = text ? snprintf(text, capacity, "\n%s\n%8zu", name, nbytes) : 0;
    for (size_t i = 0; text && i < nbytes; i++)
        length += snprintf(text + length, capacity - length, "%s%02x%s",
                           i % HEX_LINE_NBYTES ? "" : "\n", data[i], i + 1 < nbytes ? "" : "\n");
    return text;
}

static hic_status write_profile(png_structp png, png_infop info, const hic_image *image,
                                host_profile profile, hic_error *error) {
    uint8_t *data;
    size_t nbytes;
    TRY(host_get_profile(image, profile, &data, &nbytes, error));
    if (!data)
        return HIC_OK;
    if (profile == HOST_PROFILE_EXIF) {
        png_set_eXIf_1(png, info, nbytes - HOST_EXIF_PREFIX_NBYTES, data + HOST_EXIF_PREFIX_NBYTES);
        free(data);
        return HIC_OK;
    }
    const bool is_xmp = profile == HOST_PROFILE_XMP, is_iptc = profile == HOST_PROFILE_IPTC;
    char *text = is_xmp ? hic_copy_text((char *)data, nbytes)
                        : encode_raw_profile(is_iptc ? "iptc" : "8bim", data, nbytes);
    free(data);
    if (!text)
        return no_memory(error);
    write_text(png, info,
               is_xmp    ? XMP_KEYWORD
               : is_iptc ? RAW_PROFILE "iptc"
                         : RAW_PROFILE "8bim",
               text);
    free(text);
    return HIC_OK;
}

static bool is_keyword(const char *key) {
    const size_t length = strlen(key);
    for (size_t i = 0; i < length; i++)
        if (!isprint((unsigned char)key[i]))
            return false;
    return length > 0 && length <= LONGEST_KEYWORD && key[0] != ' ';
}

/* NULL for an item that other chunks carry, or that says nothing of a PNG. */
static const char *keyword_for(const hic_image *image, const hic_item *item) {
    static const char *const keywords[][2] = {{KEY_COMMENT, "Comment"},
                                              {"TIFFTAG_ARTIST", "Author"},
                                              {"TIFFTAG_COPYRIGHT", "Copyright"},
                                              {"TIFFTAG_DOCUMENTNAME", "Title"},
                                              {"TIFFTAG_SOFTWARE", "Software"},
                                              {"TIFFTAG_DATETIME", "Creation Time"},
                                              {"TIFFTAG_XRESOLUTION", NULL},
                                              {"TIFFTAG_YRESOLUTION", NULL},
                                              {"TIFFTAG_RESOLUTIONUNIT", NULL},
                                              {"AREA_OR_POINT", NULL},
                                              {"NODATA_VALUES", NULL}};
    if (item->domain[0])
        return host_item_text(image, HIC_WHOLE_IMAGE, "", item->key) ? NULL : item->key;
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        const char *keyword = keywords[i][1];
        if (strcmp(item->key, keywords[i][0]) == 0)
            return keyword && host_item_text(image, HIC_WHOLE_IMAGE, "", keyword) ? item->key
                                                                                  : keyword;
    }
    return item->key;
}

static void write_items(png_structp png, png_infop info, const hic_image *image, const char *name) {
    const char *warned_domain = "";
    const hic_item *item;
    for (size_t i = 0; (item = hic_image_item(image, HIC_WHOLE_IMAGE, i)); i++) {
        if (is_private_domain(item->domain) || host_is_profile_item(item) ||
            strcmp(item->domain, HOST_MAGICK_DOMAIN) == 0)
            continue;
        const char *keyword = keyword_for(image, item);
        if (item->domain[0] && strcmp(item->domain, HOST_MAGICK_TEXT_DOMAIN) != 0) {
            if (strcmp(item->domain, warned_domain) != 0)
                warning("%s: a PNG has no place for the metadata domain %s", name, item->domain);
            warned_domain = item->domain;
        } else if (keyword && is_keyword(keyword)) {
            write_text(png, info, keyword, item->value);
        } else if (keyword) {
            warning("%s: the item %s is left out, as a PNG allows no such name", name, keyword);
        }
    }
}

static bool has_band_metadata(const hic_image *image) {
    const hic_item *item;
    for (uint32_t band = 0; band < hic_image_band_count(image); band++)
        for (size_t i = 0; (item = hic_image_item(image, band, i)); i++)
            if (!is_private_domain(item->domain) &&
                !after_prefix(item->key, HOST_STATISTICS_PREFIX))
                return true;
    return false;
}

static void warn_of_losses(const hic_image *image, const char *name) {
    static const char *const band_keys[][2] = {{HIC_KEY_NAME, "names of bands"},
                                               {HIC_KEY_UNIT, "unit"},
                                               {HIC_KEY_SCALE, "scale"},
                                               {HIC_KEY_OFFSET, "offset"},
                                               {HIC_KEY_CATEGORIES, "category names"},
                                               {HIC_KEY_ATTRIBUTE_TABLE, "attribute table"}};
    static const char format[] = "%s: a PNG has no place for the %s";
    if (host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_CRS))
        warning(format, name, "CRS");
    if (hic_image_gcps(image, NULL, 0))
        warning(format, name, "ground control points");
    for (size_t i = 0; i < COUNT_OF(band_keys); i++)
        for (uint32_t band = 0; band < hic_image_band_count(image); band++)
            if (host_item_text(image, band, HIC_DOMAIN, band_keys[i][0])) {
                warning(format, name, band_keys[i][1]);
                break;
            }
    if (has_band_metadata(image))
        warning(format, name, "metadata of bands");
}

static void write_resolution(png_structp png, png_infop info, const hic_image *image) {
    const double unit = hic_image_number(image, HIC_WHOLE_IMAGE, "", "TIFFTAG_RESOLUTIONUNIT", 2);
    const double factor = unit == 2 ? 1 / 0.0254 : unit == 3 ? 100 : 1;
    const double x = hic_image_number(image, HIC_WHOLE_IMAGE, "", "TIFFTAG_XRESOLUTION", 0);
    const double y = hic_image_number(image, HIC_WHOLE_IMAGE, "", "TIFFTAG_YRESOLUTION", x);
    if (fmin(x, y) * factor >= 1 && fmax(x, y) * factor < PNG_UINT_31_MAX)
        png_set_pHYs(png, info, lround(x * factor), lround(y * factor),
                     factor > 1 ? PNG_RESOLUTION_METER : PNG_RESOLUTION_UNKNOWN);
}

static void write_colour_space(png_structp png, png_infop info, const hic_image *image) {
    const hic_item *icc =
        hic_image_find_item(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_ICC_PROFILE);
    if (icc) {
        png_set_iCCP(png, info, "ICC profile", PNG_COMPRESSION_TYPE_BASE,
                     (png_const_bytep)icc->value, icc->value_nbytes);
        return;
    }
    const double gamma = hic_image_number(image, HIC_WHOLE_IMAGE, HOST_MAGICK_DOMAIN, "GAMMA", 0);
    const char *text = host_item_text(image, HIC_WHOLE_IMAGE, HOST_MAGICK_DOMAIN, "CHROMATICITY");
    double xy[CHROMATICITY_COUNT];
    if (gamma > 0)
        png_set_gAMA(png, info, gamma);
    if (text && parse_number_list(text, xy, CHROMATICITY_COUNT))
        png_set_cHRM(png, info, xy[6], xy[7], xy[0], xy[1], xy[2], xy[3], xy[4], xy[5]);
}

hic_status png_metadata_write(png_structp png, png_infop info, const hic_image *image,
                              const char *name, hic_error *error) {
    warn_of_losses(image, name);
    write_resolution(png, info, image);
    write_colour_space(png, info, image);
    write_items(png, info, image, name);
    for (host_profile profile = 0; profile < HOST_PROFILE_COUNT; profile++)
        TRY(write_profile(png, info, image, profile, error));
    return HIC_OK;
}
