#include "metadata/attributes.h"

#include "host_common/metadata.h"
#include "host_common/utf8.h"
#include "metadata/profiles.h"
#include "support/defines.h"

#include <math.h>
#include <string.h>

/* In the default domain, named as GDAL names the TIFF tags, so that other tools know them. */
#define KEY_X_RESOLUTION "TIFFTAG_XRESOLUTION"
#define KEY_Y_RESOLUTION "TIFFTAG_YRESOLUTION"
#define KEY_RESOLUTION_UNIT "TIFFTAG_RESOLUTIONUNIT"
#define KEY_COMMENT "TIFFTAG_IMAGEDESCRIPTION"
#define KEY_ORIENTATION "TIFFTAG_ORIENTATION"

/* What only ImageMagick has a use for, in HOST_MAGICK_DOMAIN. */
#define KEY_BACKGROUND "BACKGROUND"
#define KEY_CHROMATICITY "CHROMATICITY"
#define KEY_COLORSPACE "COLORSPACE"
#define KEY_GAMMA "GAMMA"
#define KEY_PAGE "PAGE"

/* GDAL's name for the comment of a JPEG, and in any letter case for that of a PNG. */
#define KEY_GDAL_COMMENT "COMMENT"

#define RESAMPLING_PROPERTY "hic:overview-resampling"

/* TIFF's descriptive tags, as ImageMagick and GDAL name them. */
static const struct {
    const char *property, *key;
} tiff_texts[] = {{"tiff:artist", "TIFFTAG_ARTIST"},
                  {"tiff:copyright", "TIFFTAG_COPYRIGHT"},
                  {"tiff:document", "TIFFTAG_DOCUMENTNAME"},
                  {"tiff:hostcomputer", "TIFFTAG_HOSTCOMPUTER"},
                  {"tiff:make", "TIFFTAG_MAKE"},
                  {"tiff:model", "TIFFTAG_MODEL"},
                  {"tiff:software", "TIFFTAG_SOFTWARE"},
                  {"tiff:timestamp", "TIFFTAG_DATETIME"}};
enum { TIFF_TEXT_COUNT = sizeof tiff_texts / sizeof *tiff_texts };

/* By ImageMagick's ResolutionType, which is TIFF's number less one. */
static const char *const unit_names[] = {"1 (unitless)", "2 (pixels/inch)", "3 (pixels/cm)"};

/* The property that an item of the default domain stands for, or NULL. */
static const char *property_of(const hic_item *item) {
    if (item->domain[0])
        return NULL;
    for (size_t i = 0; i < TIFF_TEXT_COUNT; i++)
        if (strcmp(item->key, tiff_texts[i].key) == 0)
            return tiff_texts[i].property;
    if (LocaleCompare(item->key, KEY_GDAL_COMMENT) == 0)
        return "comment";
    return host_is_png_keyword(item->key) ? item->key : NULL;
}

bool attributes_cover(const hic_item *item) {
    static const char *const keys[] = {KEY_X_RESOLUTION, KEY_Y_RESOLUTION, KEY_RESOLUTION_UNIT,
                                       KEY_COMMENT, KEY_ORIENTATION};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (item->domain[0] == '\0' && strcmp(item->key, keys[i]) == 0)
            return true;
    return property_of(item) || profiles_cover(item) ||
           strcmp(item->domain, HOST_MAGICK_DOMAIN) == 0 ||
           strcmp(item->domain, HOST_MAGICK_TEXT_DOMAIN) == 0;
}

/* A name with a colon is some coder's account of its own file; a signature goes stale. */
static bool is_free_text(const char *name) {
    return !strchr(name, ':') && LocaleCompare(name, "comment") != 0 &&
           LocaleCompare(name, "signature") != 0;
}

/* ---- Reading ---- */

static const char *find_text(const hic_image *source, const char *domain, const char *key) {
    return host_item_text(source, HIC_WHOLE_IMAGE, domain, key);
}

/* The positive number that an item starts with, or 0. */
static double find_number(const hic_image *source, const char *domain, const char *key) {
    const char *text = find_text(source, domain, key);
    const double number = text ? InterpretLocaleValue(text, NULL) : 0;
    return isfinite(number) && number > 0 ? number : 0;
}

ColorspaceType attributes_colorspace(const hic_image *source, ColorspaceType implied) {
    const char *name = find_text(source, HOST_MAGICK_DOMAIN, KEY_COLORSPACE);
    const ssize_t named =
        name ? ParseCommandOption(MagickColorspaceOptions, MagickFalse, name) : -1;
    const bool refines =
        implied == GRAYColorspace
            ? named == LinearGRAYColorspace
            : implied == sRGBColorspace && (named == RGBColorspace || named == LabColorspace);
    return refines ? (ColorspaceType)named : implied;
}

void attributes_read_page(const hic_image *source, RectangleInfo *page) {
    const char *text = find_text(source, HOST_MAGICK_DOMAIN, KEY_PAGE);
    double numbers[4];
    if (!text || parse_numbers(text, numbers, 4) != 4 || numbers[0] < 0 || numbers[1] < 0)
        return;
    for (size_t i = 0; i < 4; i++)
        if (fabs(numbers[i]) > HIC_MAX_SIDE)
            return;
    *page = (RectangleInfo){(size_t)numbers[0], (size_t)numbers[1], (ssize_t)numbers[2],
                            (ssize_t)numbers[3]};
}

static void read_resolution(const hic_image *source, Image *image) {
    const double x = find_number(source, "", KEY_X_RESOLUTION);
    const double y = find_number(source, "", KEY_Y_RESOLUTION);
    const double unit = find_number(source, "", KEY_RESOLUTION_UNIT);
    if (x == 0)
        return;
    X_RESOLUTION(image) = x;
    Y_RESOLUTION(image) = y > 0 ? y : x;
    /* Without a unit TIFF means inches. */
    image->units = unit >= 1 && unit <= 3 ? (ResolutionType)(unit - 1) : PixelsPerInchResolution;
}

static void set_property(coder_context *context, const char *name, const char *text) {
    if (text)
        SetImageProperty(context->image, name, text AND_EXCEPTION(context->exception));
}

/* Tells `identify` how the file is coded. */
static void set_file_properties(coder_context *context, const hic_reader *reader) {
    const hic_image *source = hic_reader_image(reader);
    HIC_STRUCT(hic_file_info, file);
    hic_reader_info(reader, &file);
    set_property(context, "hic:methods", file.methods);
    set_property(context, RESAMPLING_PROPERTY, file.resampling);
    set_property(context, "hic:sample-type", hic_sample_type_name(hic_image_sample_type(source)));
    FormatImageProperty(context->image, "hic:band-count", "%u", hic_image_band_count(source));
    FormatImageProperty(context->image, "hic:level-count", "%u", file.level_count);
    if (file.is_lossy)
        FormatImageProperty(context->image, "hic:largest-error", "%.9g", file.largest_error);
}

const char *attributes_resampling(const Image *image) {
    /* A PNG can have inherited the property, as text. */
    return image->properties && LocaleCompare(image->magick, "HIC") == 0
               ? GetValueFromSplayTree(image->properties, RESAMPLING_PROPERTY)
               : NULL;
}

/* Not through SetImageProperty, which takes names such as "profile" for commands. */
static void read_free_text(const hic_image *source, Image *image) {
    const hic_item *item;
    for (size_t i = 0; (item = hic_image_item(source, HIC_WHOLE_IMAGE, i)); i++)
        if (image->properties && strcmp(item->domain, HOST_MAGICK_TEXT_DOMAIN) == 0 &&
            is_free_text(item->key))
            AddValueToSplayTree(image->properties, ConstantString(item->key),
                                ConstantString(item->value));
    /* These come second, because GDAL's users edit them. */
    for (size_t i = 0; (item = hic_image_item(source, HIC_WHOLE_IMAGE, i)); i++)
        if (image->properties && property_of(item))
            AddValueToSplayTree(image->properties, ConstantString(property_of(item)),
                                ConstantString(item->value));
}

static void read_tone(const hic_image *source, Image *image) {
    const double gamma = find_number(source, HOST_MAGICK_DOMAIN, KEY_GAMMA);
    if (gamma > 0)
        image->gamma = gamma;
    const char *text = find_text(source, HOST_MAGICK_DOMAIN, KEY_CHROMATICITY);
    double xy[8];
    if (text && parse_numbers(text, xy, 8) == 8)
        image->chromaticity = (ChromaticityInfo){{xy[0], xy[1], 1 - xy[0] - xy[1]},
                                                 {xy[2], xy[3], 1 - xy[2] - xy[3]},
                                                 {xy[4], xy[5], 1 - xy[4] - xy[5]},
                                                 {xy[6], xy[7], 1 - xy[6] - xy[7]}};
}

static void read_background(const hic_image *source, Image *image) {
    const char *text = find_text(source, HOST_MAGICK_DOMAIN, KEY_BACKGROUND);
    double rgb[3];
    if (!text || parse_numbers(text, rgb, 3) != 3)
        return;
    for (size_t i = 0; i < 3; i++)
        if (rgb[i] < 0 || rgb[i] > UINT16_MAX)
            return;
    image->background_color.red = to_quantum((uint16_t)rgb[0]);
    image->background_color.green = to_quantum((uint16_t)rgb[1]);
    image->background_color.blue = to_quantum((uint16_t)rgb[2]);
    host_set_colour_alpha(&image->background_color, QuantumRange);
}

bool attributes_read(coder_context *context, const hic_reader *reader) {
    const hic_image *source = hic_reader_image(reader);
    Image *image = context->image;
    if (!profiles_read(context, source))
        return false;
    read_resolution(source, image);
    const double orientation = find_number(source, "", KEY_ORIENTATION);
    if (orientation >= TopLeftOrientation && orientation <= LeftBottomOrientation)
        image->orientation = (OrientationType)orientation;
    read_tone(source, image);
    read_background(source, image);
    set_file_properties(context, reader);
    read_free_text(source, image);
    set_property(context, "comment", find_text(source, "", KEY_COMMENT));
    return true;
}

/* ---- Writing ---- */

/* A NULL text sets nothing. */
static bool put_text(coder_context *context, hic_image *target, const char *domain, const char *key,
                     const char *text) {
    return !text ||
           coder_check(context, host_set_foreign_text(target, HIC_WHOLE_IMAGE, domain, key, text,
                                                      strlen(text), &context->error));
}

static bool put_number(coder_context *context, hic_image *target, const char *domain,
                       const char *key, double number) {
    char text[32];
    FormatLocaleString(text, sizeof text, "%.15g", number);
    return put_text(context, target, domain, key, text);
}

static bool write_resolution(coder_context *context, hic_image *target) {
    const Image *image = context->image;
    if (!(X_RESOLUTION(image) > 0 && Y_RESOLUTION(image) > 0))
        return true;
    const size_t unit = image->units <= PixelsPerCentimeterResolution ? image->units : 0;
    return put_number(context, target, "", KEY_X_RESOLUTION, X_RESOLUTION(image)) &&
           put_number(context, target, "", KEY_Y_RESOLUTION, Y_RESOLUTION(image)) &&
           put_text(context, target, "", KEY_RESOLUTION_UNIT, unit_names[unit]);
}

static bool write_page(coder_context *context, hic_image *target) {
    const Image *image = context->image;
    const RectangleInfo page = image->page;
    if (page.x == 0 && page.y == 0 && (page.width == 0 || page.width == image->columns) &&
        (page.height == 0 || page.height == image->rows))
        return true;
    char text[96];
    (void)snprintf(text, sizeof text, "%zu,%zu,%zd,%zd", page.width, page.height, page.x, page.y);
    return put_text(context, target, HOST_MAGICK_DOMAIN, KEY_PAGE, text);
}

/* Red, green, blue and white, unless they are unset or those of sRGB. */
static bool write_chromaticity(coder_context *context, hic_image *target) {
    const ChromaticityInfo *points = &context->image->chromaticity;
    const double xy[] = {points->red_primary.x,   points->red_primary.y,  points->green_primary.x,
                         points->green_primary.y, points->blue_primary.x, points->blue_primary.y,
                         points->white_point.x,   points->white_point.y};
    char text[MaxTextExtent];
    for (size_t i = 0, length = 0; i < 8; i++, length = strlen(text)) {
        FormatLocaleString(text + length, sizeof text - length, i ? ",%.7g" : "%.7g", xy[i]);
    }
    return host_is_srgb_chromaticity(xy) || xy[0] == 0 ||
           put_text(context, target, HOST_MAGICK_DOMAIN, KEY_CHROMATICITY, text);
}

/* A list of PNG's chunks is the only trace that -strip leaves of some of its settings. */
static bool is_stripped(const Image *image, const char *png_chunk) {
    const char *chunks = GetImageArtifact(image, "png:exclude-chunk");
    return chunks && strstr(chunks, png_chunk);
}

bool attributes_are_stripped(const Image *image) { return is_stripped(image, "tEXt"); }

/* Without its alpha, as in a PNG. White is what a reader assumes. */
static bool write_background(coder_context *context, hic_image *target) {
    const host_colour *colour = &context->image->background_color;
    const unsigned red = from_quantum(colour->red), green = from_quantum(colour->green),
                   blue = from_quantum(colour->blue);
    if ((red & green & blue) == UINT16_MAX || is_stripped(context->image, "bKGD"))
        return true;
    char text[24];
    (void)snprintf(text, sizeof text, "%u,%u,%u", red, green, blue);
    return put_text(context, target, HOST_MAGICK_DOMAIN, KEY_BACKGROUND, text);
}

static bool write_free_text(coder_context *context, hic_image *target) {
    const Image *image = context->image;
    if (attributes_are_stripped(image))
        return true;
    ResetImagePropertyIterator(image);
    for (const char *name; (name = GetNextImageProperty(image));) {
        if (!is_free_text(name))
            continue;
        const char *text = GetValueFromSplayTree(image->properties, name);
        /* GDAL's users look for a PNG's Author and the like in the default domain. */
        if (!put_text(context, target, HOST_MAGICK_TEXT_DOMAIN, name, text) ||
            (host_is_png_keyword(name) && !put_text(context, target, "", name, text)))
            return false;
    }
    return true;
}

/* A define such as tiff:artist comes first, as in a TIFF. */
static bool write_tiff_texts(coder_context *context, hic_image *target) {
    const Image *image = context->image;
    for (size_t i = 0; i < TIFF_TEXT_COUNT; i++) {
        const char *text = GetImageOption(context->info, tiff_texts[i].property);
        if (!text && image->properties && !attributes_are_stripped(image))
            text = GetValueFromSplayTree(image->properties, tiff_texts[i].property);
        if (!put_text(context, target, "", tiff_texts[i].key, text))
            return false;
    }
    return true;
}

/* Stores only what a reader would not assume from the bands' colour interpretations. */
static bool write_tone(coder_context *context, ColorspaceType colorspace, hic_image *target) {
    const bool is_named = colorspace == LinearGRAYColorspace || colorspace == RGBColorspace ||
                          colorspace == LabColorspace;
    const double gamma = context->image->gamma;
    const bool is_usual_gamma = gamma == 0 || fabs(gamma - 1 / 2.2) < 1e-4;
    return (!is_named || put_text(context, target, HOST_MAGICK_DOMAIN, KEY_COLORSPACE,
                                  CommandOptionToMnemonic(MagickColorspaceOptions, colorspace))) &&
           (is_usual_gamma || put_number(context, target, HOST_MAGICK_DOMAIN, KEY_GAMMA, gamma)) &&
           write_chromaticity(context, target);
}

bool attributes_write(coder_context *context, ColorspaceType colorspace, hic_image *target) {
    const Image *image = context->image;
    return write_resolution(context, target) &&
           profiles_write(context, attributes_are_stripped(image), target) &&
           write_page(context, target) && write_tone(context, colorspace, target) &&
           write_background(context, target) &&
           (image->orientation <= TopLeftOrientation ||
            put_number(context, target, "", KEY_ORIENTATION, image->orientation)) &&
           put_text(context, target, "", KEY_COMMENT,
                    GetImageProperty(image, "comment" AND_EXCEPTION(context->exception))) &&
           write_free_text(context, target) && write_tiff_texts(context, target);
}
