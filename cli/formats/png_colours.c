#include "formats/png_colours.h"

#include "support/colour_interpretation.h"
#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/window_iterator.h"

#include <stdlib.h>
#include <string.h>

#define TRY_TIFF "; a TIFF can"

static hic_status check_support(const png_colours *colours, const char *name, hic_error *error) {
    const hic_image *image = colours->image;
    const hic_sample_type type = hic_image_sample_type(image);
    if (type != HIC_UINT8 && type != HIC_UINT16)
        return usage_error(error, "%s: a PNG cannot hold %s samples" TRY_TIFF, name,
                           hic_sample_type_name(type));
    if (colours->band_count > 4)
        return usage_error(error, "%s: a PNG cannot hold %u bands" TRY_TIFF, name,
                           colours->band_count);
    if (item_is(image, "IMAGE_STRUCTURE", "ALPHA", "PREMULTIPLIED"))
        return usage_error(error, "%s: a PNG cannot hold premultiplied alpha" TRY_TIFF, name);
    for (uint32_t band = 0; band < colours->band_count; band++) {
        const hic_role role = hic_image_role(image, band);
        const bool is_colour = role >= HIC_ROLE_RED && role <= HIC_ROLE_BLUE;
        if (role > HIC_ROLE_ALPHA || (band > 0 && role == HIC_ROLE_PALETTE) ||
            (is_colour && colours->band_count > 1 && role != HIC_ROLE_RED + band))
            return usage_error(error, "%s: a PNG cannot hold a band %u that is %s" TRY_TIFF, name,
                               band + 1, colour_interpretation_name(image, band));
    }
    return HIC_OK;
}

/* Returns false where the band has none, or none that its samples can have. */
static bool nodata_of(const png_colours *colours, uint32_t band, uint16_t *value) {
    hic_nodata nodata;
    if (!hic_image_nodata(colours->image, band, &nodata) ||
        !(nodata.real >= 0 && nodata.real <= (colours->is_wide ? UINT16_MAX : UINT8_MAX)))
        return false;
    *value = (uint16_t)nodata.real;
    return *value == nodata.real;
}

static hic_status load_palette(png_colours *colours, hic_error *error) {
    const size_t own_length = hic_image_palette(colours->image, 0, NULL, 0);
    if (own_length == 0 || colours->band_count > 2)
        return HIC_OK;
    uint16_t nodata = 0;
    const bool has_nodata = nodata_of(colours, 0, &nodata);
    colours->palette_length = has_nodata && nodata >= own_length ? nodata + (size_t)1 : own_length;
    colours->palette = calloc(colours->palette_length, sizeof *colours->palette);
    if (!colours->palette)
        return no_memory(error);
    hic_image_palette(colours->image, 0, colours->palette, own_length);
    if (has_nodata)
        colours->palette[nodata].alpha = 0;
    return HIC_OK;
}

static size_t count_to_last_alpha(const png_colours *colours) {
    size_t count = colours->palette ? colours->palette_length : 0;
    while (count > 0 && colours->palette[count - 1].alpha == UINT16_MAX)
        count--;
    return count;
}

/* A PNG packs 1, 2 or 4 bits, and only for one band. */
static int packed_bits(const png_colours *colours) {
    const double bits = hic_image_number(colours->image, 0, HIC_DOMAIN, HIC_KEY_BITS, 8);
    const bool is_packable = bits == 1 || bits == 2 || bits == 4;
    return is_packable && colours->palette_length <= 1u << (int)bits ? (int)bits : 8;
}

hic_status png_colours_choose(png_colours *colours, const hic_image *image, const char *name,
                              hic_error *error) {
    *colours = (png_colours){.image = image,
                             .band_count = hic_image_band_count(image),
                             .mask_count = hic_image_mask_count(image),
                             .is_wide = hic_image_sample_type(image) == HIC_UINT16};
    TRY(check_support(colours, name, error));
    TRY(load_palette(colours, error));
    const bool has_alpha_band = colours->band_count % 2 == 0;
    if (has_alpha_band && hic_image_role(image, colours->band_count - 1) != HIC_ROLE_ALPHA)
        warning("%s: band %u becomes alpha", name, colours->band_count);

    const bool has_alpha = has_alpha_band || colours->mask_count;
    if (colours->palette && !has_alpha && !colours->is_wide &&
        colours->palette_length <= PNG_MAX_PALETTE_LENGTH) {
        colours->type = PNG_COLOR_TYPE_PALETTE;
    } else {
        colours->type = (colours->palette || colours->band_count >= 3 ? PNG_COLOR_MASK_COLOR : 0) |
                        (has_alpha || count_to_last_alpha(colours) ? PNG_COLOR_MASK_ALPHA : 0);
        if (colours->palette)
            warning("%s gets the colours and not the indices: a PNG's palette has up to 256 "
                    "entries, and no mask or alpha band",
                    name);
    }
    const bool is_one_channel =
        colours->type == PNG_COLOR_TYPE_PALETTE || colours->type == PNG_COLOR_TYPE_GRAY;
    colours->colour_count = colours->type & PNG_COLOR_MASK_COLOR && !is_one_channel ? 3 : 1;
    colours->bits = colours->is_wide ? 16 : is_one_channel ? packed_bits(colours) : 8;
    return HIC_OK;
}

static uint8_t to_8_bits(uint16_t value) { return (uint8_t)((value + 128) / 257); }

static void write_palette(const png_colours *colours, png_structp png, png_infop info) {
    png_color entries[PNG_MAX_PALETTE_LENGTH];
    png_byte alphas[PNG_MAX_PALETTE_LENGTH];
    for (size_t i = 0; i < colours->palette_length; i++) {
        const hic_colour colour = colours->palette[i];
        entries[i] =
            (png_color){to_8_bits(colour.red), to_8_bits(colour.green), to_8_bits(colour.blue)};
        alphas[i] = to_8_bits(colour.alpha);
    }
    png_set_PLTE(png, info, entries, (int)colours->palette_length);
    if (count_to_last_alpha(colours))
        png_set_tRNS(png, info, alphas, (int)count_to_last_alpha(colours), NULL);
}

static void write_nodata(const png_colours *colours, png_structp png, png_infop info,
                         const char *name) {
    uint16_t values[3] = {0};
    uint32_t count = 0;
    for (uint32_t band = 0; band < colours->colour_count; band++)
        count += nodata_of(colours, band, &values[band]);
    if (count == colours->colour_count && !(colours->type & PNG_COLOR_MASK_ALPHA) &&
        values[0] >> colours->bits == 0)
        png_set_tRNS(png, info, NULL, 0,
                     &(png_color_16){0, values[0], values[1], values[2], values[0]});
    else if (count > 0)
        warning("%s: nodata is left out: a PNG has it only for all bands, and without alpha", name);
}

void png_colours_write(const png_colours *colours, png_structp png, png_infop info,
                       const char *name) {
    png_set_IHDR(png, info, hic_image_width(colours->image), hic_image_height(colours->image),
                 colours->bits, colours->type, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    if (colours->type == PNG_COLOR_TYPE_PALETTE)
        write_palette(colours, png, info);
    else if (!colours->palette)
        write_nodata(colours, png, info, name);
}

static uint16_t sample_at(const png_colours *colours, const uint8_t *samples, size_t index) {
    return colours->is_wide ? ((const uint16_t *)samples)[index] : samples[index];
}

/* Gives the pixel's colours and then its alpha, each up to `full`. */
static bool convert_pixel(const png_colours *colours, const uint8_t *samples, const uint8_t *masks,
                          size_t x, uint32_t full, uint32_t pixel[4]) {
    const size_t first = x * colours->band_count;
    uint32_t alpha = colours->band_count % 2
                         ? full
                         : sample_at(colours, samples, first + colours->band_count - 1);
    const uint16_t index = sample_at(colours, samples, first);
    if (colours->palette && index >= colours->palette_length)
        return false;
    if (colours->palette && colours->type != PNG_COLOR_TYPE_PALETTE) {
        const hic_colour colour = colours->palette[index];
        const uint16_t channels[] = {colour.red, colour.green, colour.blue};
        for (size_t i = 0; i < COUNT_OF(channels); i++)
            pixel[i] = colours->is_wide ? channels[i] : to_8_bits(channels[i]);
        alpha = alpha * colour.alpha / UINT16_MAX;
    } else {
        /* A lossy sample may have strayed past its bits. */
        for (uint32_t i = 0; i < colours->colour_count; i++)
            pixel[i] = smaller(sample_at(colours, samples, first + i), full);
    }
    uint32_t validity = colours->mask_count ? 0 : UINT8_MAX;
    for (uint32_t i = 0; i < colours->mask_count; i++)
        validity = larger(validity, masks[x * colours->mask_count + i]);
    pixel[colours->colour_count] = alpha * validity / UINT8_MAX;
    return true;
}

bool png_colours_convert_row(const png_colours *colours, const uint8_t *samples,
                             const uint8_t *masks, uint8_t *row) {
    const size_t width = hic_image_width(colours->image);
    if (!colours->palette && !colours->mask_count && colours->bits == 8) {
        memcpy(row, samples, width * colours->band_count);
        return true;
    }
    const uint32_t count = colours->colour_count + !!(colours->type & PNG_COLOR_MASK_ALPHA);
    for (size_t x = 0; x < width; x++) {
        uint32_t pixel[4] = {0};
        if (!convert_pixel(colours, samples, masks, x, (1u << colours->bits) - 1, pixel))
            return false;
        for (uint32_t i = 0; i < count; i++) {
            if (colours->is_wide)
                *row++ = (uint8_t)(pixel[i] >> 8);
            *row++ = (uint8_t)pixel[i];
        }
    }
    return true;
}
