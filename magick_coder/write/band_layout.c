#include "write/band_layout.h"

#include <stdlib.h>
#include <string.h>

static bool is_grey_colorspace(ColorspaceType colorspace) {
    return colorspace == GRAYColorspace || colorspace == LinearGRAYColorspace;
}

static bool is_rgb_colorspace(ColorspaceType colorspace) {
    return colorspace == sRGBColorspace || colorspace == RGBColorspace;
}

/* The same ones that ImageMagick leaves unconverted in a TIFF. */
static bool is_storable(ColorspaceType colorspace) {
    return is_grey_colorspace(colorspace) || is_rgb_colorspace(colorspace) ||
           colorspace == CMYKColorspace || colorspace == LabColorspace ||
           colorspace == YCbCrColorspace;
}

static bool wants_true_colour(const coder_context *context) {
    return context->info->type == TrueColorType || context->info->type == TRUE_COLOUR_ALPHA_TYPE;
}

/* Grey images come with a ramp for a colormap, which is no palette to their users. */
static bool may_be_palette(const coder_context *context) {
    const Image *image = context->image;
    return image->colormap && image->colors > 0 && image->colors <= UINT16_MAX + 1 &&
           is_rgb_colorspace(image->colorspace) && !wants_true_colour(context);
}

/* An RGB profile needs three bands, and the parts of one RGB raster should all keep them. */
static bool may_be_grey(const coder_context *context) {
    const Image *image = context->image;
    if (wants_true_colour(context))
        return false;
    return is_grey_colorspace(image->colorspace) ||
           (image->colorspace == sRGBColorspace && !GetImageProfile(image, "icc") &&
            LocaleCompare(image->magick, "HIC") != 0);
}

static unsigned wanted_bits(const coder_context *context) {
    if (context->info->type == BilevelType || context->info->monochrome)
        return 1;
    /* ImageMagick offsets a and b by half the range, which puts them between 8-bit steps. */
    if (context->image->colorspace == LabColorspace)
        return 16;
    return context->image->depth >= 1 && context->image->depth < 16
               ? (unsigned)context->image->depth
               : 16;
}

static bool is_grey_row(const pixel_row *row) {
    const size_t nbytes = row->width * sizeof(uint16_t);
    return memcmp(row->channels[RED], row->channels[GREEN], nbytes) == 0 &&
           memcmp(row->channels[RED], row->channels[BLUE], nbytes) == 0;
}

/* A float is too coarse to be sure of the last of 16 bits. */
static bool row_fits_bits(const pixel_row *row, unsigned bits) {
    const uint32_t largest = (1u << bits) - 1;
    for (size_t channel = RED; channel <= ALPHA; channel++) {
        const uint16_t *values = row->channels[channel];
        for (size_t x = 0; x < row->width; x++)
            if ((x == 0 || values[x] != values[x - 1]) &&
                abs(widen_sample(narrow_sample(values[x], largest), largest) - values[x]) >
                    (HOST_HAS_FLOATS ? 1 : 0))
                return false;
    }
    return true;
}

/* Gives up each narrower form at the first row that does not fit it. */
static bool analyse_image(coder_context *context, pixel_row *row, band_layout *layout,
                          bool *is_grey) {
    for (size_t y = 0; y < context->image->rows; y++) {
        if (!layout->palette.count && !*is_grey && layout->bits % 8 == 0)
            break;
        if (!row_load(context, context->image, y, row))
            return false;
        if (layout->palette.count && !colormap_index_row(&layout->palette, row))
            colormap_free(&layout->palette);
        *is_grey = *is_grey && is_grey_row(row);
        /* A bilevel scan still claims a depth of 1 after it has been resized. */
        if (layout->bits % 8 != 0 && !row_fits_bits(row, layout->bits))
            layout->bits = layout->bits < 8 ? 8 : 16;
    }
    return true;
}

/* Only for such sources, as any filter overshoots a little in an HDRI build. */
static void note_narrowed_samples(coder_context *context) {
    const char *format =
        GetImageProperty(context->image, "quantum:format" AND_EXCEPTION(context->exception));
    const bool is_float = LocaleCompare(format, "floating-point") == 0;
    double low = 0, high = 0;
    if ((!is_float && context->image->depth <= 16) ||
        !GetImageRange(context->image, &low, &high, context->exception))
        return;
    /* Without HDRI, ImageMagick has clipped them on reading, which leaves them at the limits. */
    if (HOST_HAS_FLOATS ? low < 0 || high > QuantumRange
                        : is_float && (low <= 0 || high >= QuantumRange))
        coder_note_loss(context, "any values outside 0 to 1 are clipped; GDAL or hic keeps floats "
                                 "as they are");
    else
        coder_note_loss(context,
                        "%s are stored as unsigned integers of at most 16 bits; GDAL or "
                        "hic keeps them as they are",
                        is_float ? "floats" : "deeper samples");
}

bool layout_choose(coder_context *context, pixel_row *row, band_layout *layout) {
    Image *image = context->image;
    if (!is_storable(image->colorspace) &&
        !TransformImageColorspace(image, sRGBColorspace AND_EXCEPTION(context->exception)))
        return coder_fail(context, ImageError, "cannot convert the image to sRGB");
    note_narrowed_samples(context);
    layout->bits = wanted_bits(context);
    bool is_grey = may_be_grey(context);
    if ((may_be_palette(context) && !colormap_init(context, &layout->palette)) ||
        !analyse_image(context, row, layout, &is_grey))
        return false;

    layout->colorspace = image->colorspace;
    if (layout->palette.count) {
        layout->colour_count = 1;
        layout->bits = layout->palette.count <= 256 ? 8 : 16;
        return true;
    }
    if (!is_grey && is_grey_colorspace(image->colorspace))
        layout->colorspace = image->colorspace == GRAYColorspace ? sRGBColorspace : RGBColorspace;
    layout->colour_count = is_grey ? 1 : image->colorspace == CMYKColorspace ? 4 : 3;
    layout->has_alpha_band = host_has_alpha(image);
    return true;
}

void layout_free(band_layout *layout) { colormap_free(&layout->palette); }

static hic_role colour_interpretation_of(const band_layout *layout, uint32_t band) {
    if (band == layout->colour_count)
        return HIC_ROLE_ALPHA;
    if (layout->colour_count == 1)
        return layout->palette.count ? HIC_ROLE_PALETTE : HIC_ROLE_GREY;
    switch (layout->colorspace) {
    case CMYKColorspace:
        return HIC_ROLE_CYAN + band;
    case YCbCrColorspace:
        return HIC_ROLE_LUMA + band;
    case LabColorspace:
        return HIC_ROLE_UNDEFINED;
    default:
        return HIC_ROLE_RED + band;
    }
}

static uint16_t round_to_byte(uint16_t value) {
    return widen_sample(narrow_sample(value, UINT8_MAX), UINT8_MAX);
}

/*
 * Colours that ImageMagick has computed are rounded to the image's depth, like
 * any samples. Those of an untouched image stay: a TIFF's have 16 bits at any depth.
 */
static bool set_palette(coder_context *context, const colormap_index *palette, hic_image *target) {
    hic_colour *colours = coder_allocate(context, palette->count, sizeof *colours);
    if (!colours)
        return false;
    const bool is_rounded = context->image->depth <= 8 && context->image->taint;
    for (size_t i = 0; i < palette->count; i++) {
        const hic_colour exact = palette->colours[i];
        const hic_colour rounded = {round_to_byte(exact.red), round_to_byte(exact.green),
                                    round_to_byte(exact.blue), round_to_byte(exact.alpha)};
        colours[i] = is_rounded ? rounded : exact;
    }
    const hic_status status =
        hic_image_set_palette(target, 0, colours, palette->count, &context->error);
    free(colours);
    return coder_check(context, status);
}

static bool set_bands(coder_context *context, const band_layout *layout, hic_image *target) {
    char bits[12];
    (void)snprintf(bits, sizeof bits, "%u", layout->bits);
    for (uint32_t band = 0; band < layout_band_count(layout); band++) {
        hic_status status = hic_image_set_role(target, band, colour_interpretation_of(layout, band),
                                               &context->error);
        if (status == HIC_OK && layout->bits % 8 != 0)
            status =
                hic_image_set_text(target, band, HIC_DOMAIN, HIC_KEY_BITS, bits, &context->error);
        if (!coder_check(context, status))
            return false;
    }
    return !layout->palette.count || set_palette(context, &layout->palette, target);
}

hic_image *layout_new_image(coder_context *context, const band_layout *layout) {
    const size_t width = context->image->columns, height = context->image->rows;
    if (width > HIC_MAX_SIDE || height > HIC_MAX_SIDE) {
        coder_report(context, ImageError, "a side is longer than %u pixels", HIC_MAX_SIDE);
        return NULL;
    }
    hic_image *target = NULL;
    if (coder_check(context,
                    hic_image_new((uint32_t)width, (uint32_t)height, layout_band_count(layout),
                                  layout_sample_type(layout), &target, &context->error)) &&
        set_bands(context, layout, target))
        return target;
    hic_image_free(target);
    return NULL;
}

/* With a `largest` of 65535 the values stay as they are. */
static void pack_channel(const uint16_t *restrict values, size_t width, uint32_t largest,
                         hic_sample_type type, void *restrict samples) {
    if (type == HIC_UINT8)
        for (size_t x = 0; x < width; x++)
            ((uint8_t *)samples)[x] = (uint8_t)narrow_sample(values[x], largest);
    else
        for (size_t x = 0; x < width; x++)
            ((uint16_t *)samples)[x] = narrow_sample(values[x], largest);
}

void layout_pack_row(const band_layout *layout, pixel_row *row, uint8_t *samples,
                     size_t band_nbytes) {
    const hic_sample_type type = layout_sample_type(layout);
    if (layout->palette.count) {
        /* analyse_image has found every colour in the palette. */
        (void)colormap_index_row(&layout->palette, row);
        pack_channel(row->channels[INDEX], row->width, UINT16_MAX, type, samples);
        return;
    }
    for (size_t band = 0; band < layout_band_count(layout); band++)
        pack_channel(row->channels[band < layout->colour_count ? band : ALPHA], row->width,
                     (1u << layout->bits) - 1, type, samples + band * band_nbytes);
}
