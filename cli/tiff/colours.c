#include "tiff/colours.h"

#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/window_iterator.h"
#include "tiff/min_is_white.h"

#include <stdlib.h>

/* The items are named as GDAL and the ImageMagick coder name them. */
#define STRUCTURE "IMAGE_STRUCTURE"

enum { LARGEST_PALETTE_BITS = 16, FULL = 65535, EIGHT_TO_SIXTEEN = 257 };

/* Extra samples describe the last bands. */
static uint16_t extra_sample_kind(TIFF *tiff, uint32_t band) {
    uint16_t band_count = 1, extra_count = 0;
    const uint16_t *kinds = NULL;
    TIFFGetField(tiff, TIFFTAG_SAMPLESPERPIXEL, &band_count);
    TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &extra_count, &kinds);
    return band < band_count && band + extra_count >= band_count
               ? kinds[band + extra_count - band_count]
               : EXTRASAMPLE_UNSPECIFIED;
}

static hic_role interpretation_in(TIFF *tiff, uint16_t photometric, uint32_t band) {
    uint16_t inks = INKSET_CMYK;
    TIFFGetField(tiff, TIFFTAG_INKSET, &inks);
    if (extra_sample_kind(tiff, band) != EXTRASAMPLE_UNSPECIFIED)
        return HIC_ROLE_ALPHA;
    if (photometric == PHOTOMETRIC_RGB && band < 3)
        return HIC_ROLE_RED + band;
    if (photometric == PHOTOMETRIC_SEPARATED && inks == INKSET_CMYK && band < 4)
        return HIC_ROLE_CYAN + band;
    if (photometric == PHOTOMETRIC_PALETTE && band == 0)
        return HIC_ROLE_PALETTE;
    return photometric == PHOTOMETRIC_MINISBLACK && band == 0 ? HIC_ROLE_GREY : HIC_ROLE_UNDEFINED;
}

hic_role tiff_implied_interpretation(TIFF *tiff, uint32_t band) {
    uint16_t photometric = PHOTOMETRIC_MINISBLACK, bits = 1;
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &photometric);
    TIFFGetField(tiff, TIFFTAG_BITSPERSAMPLE, &bits);
    const bool reads_as_palette =
        photometric == PHOTOMETRIC_MINISWHITE && bits <= LARGEST_PALETTE_BITS;
    return interpretation_in(tiff, reads_as_palette ? PHOTOMETRIC_PALETTE : photometric, band);
}

static bool can_have_palette(tiff_samples samples) {
    return samples.format == SAMPLEFORMAT_UINT && samples.bits <= LARGEST_PALETTE_BITS;
}

/* An entry of the palette that stands for min-is-white samples, or for bilevel ones. */
static hic_colour grey_entry(uint16_t photometric, size_t index, size_t count) {
    const size_t step = photometric == PHOTOMETRIC_MINISWHITE ? count - 1 - index : index;
    const size_t last = larger(count, 2) - 1;
    const uint16_t grey = count <= 256 ? step * 255 / last * EIGHT_TO_SIXTEEN : step * FULL / last;
    return (hic_colour){grey, grey, grey, FULL};
}

/* ---- Reading ---- */

static bool read_colour_map(TIFF *tiff, hic_colour *colours, size_t count) {
    const uint16_t *red, *green, *blue;
    if (!TIFFGetField(tiff, TIFFTAG_COLORMAP, &red, &green, &blue))
        return false;
    /* Old writers put 8-bit values there. */
    unsigned factor = EIGHT_TO_SIXTEEN;
    for (size_t i = 0; i < count; i++)
        if ((red[i] | green[i] | blue[i]) > 255)
            factor = 1;
    for (size_t i = 0; i < count; i++)
        colours[i] = (hic_colour){red[i] * factor, green[i] * factor, blue[i] * factor, FULL};
    return true;
}

static bool find_palette(TIFF *tiff, const tiff_layout *layout, const hic_image *image,
                         hic_colour *colours, size_t count) {
    hic_nodata nodata;
    if (!read_colour_map(tiff, colours, count)) {
        if (layout->photometric != PHOTOMETRIC_MINISWHITE && (count > 2 || layout->band_count > 1))
            return false;
        for (size_t i = 0; i < count; i++)
            colours[i] = grey_entry(layout->photometric, i, count);
    } else if (hic_image_nodata(image, 0, &nodata) && nodata.real >= 0 &&
               nodata.real < (double)count) {
        colours[(size_t)nodata.real].alpha = 0;
    }
    return true;
}

static hic_status read_palette(TIFF *tiff, const tiff_layout *layout, hic_image *image,
                               hic_error *error) {
    const size_t count = (size_t)1 << layout->samples.bits;
    hic_colour *colours = calloc(count, sizeof *colours);
    hic_status status = colours ? HIC_OK : no_memory(error);
    if (colours && find_palette(tiff, layout, image, colours, count)) {
        status = hic_image_set_palette(image, 0, colours, count, error);
        if (status == HIC_OK)
            status = hic_image_set_role(image, 0, HIC_ROLE_PALETTE, error);
    }
    free(colours);
    return status;
}

hic_status tiff_colours_read(TIFF *tiff, const tiff_layout *layout, hic_image *image,
                             hic_error *error) {
    for (uint32_t band = 0; band < layout->band_count; band++) {
        const hic_role role = layout->is_converted
                                  ? HIC_ROLE_RED + band /* then alpha */
                                  : interpretation_in(tiff, layout->photometric, band);
        TRY(hic_image_set_role(image, band, role == HIC_ROLE_PALETTE ? HIC_ROLE_GREY : role,
                               error));
        if (extra_sample_kind(tiff, band) == EXTRASAMPLE_ASSOCALPHA)
            TRY(hic_image_set_text(image, HIC_WHOLE_IMAGE, STRUCTURE, "ALPHA", "PREMULTIPLIED",
                                   error));
    }
    if (min_is_white_is_grey(tiff, layout))
        return HIC_OK;
    if (can_have_palette(layout->samples) && !layout->is_converted)
        return read_palette(tiff, layout, image, error);
    if (layout->photometric == PHOTOMETRIC_MINISWHITE)
        return hic_image_set_text(image, HIC_WHOLE_IMAGE, STRUCTURE, "MINISWHITE", "YES", error);
    return HIC_OK;
}

/* ---- Writing ---- */

static bool starts_with_channels(const hic_image *image, hic_role first, uint32_t count) {
    for (uint32_t band = 0; band < count; band++)
        if (band >= hic_image_band_count(image) || hic_image_role(image, band) != first + band)
            return false;
    return true;
}

static bool is_grey_ramp(uint16_t photometric, const hic_colour *colours, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const uint16_t grey = grey_entry(photometric, i, count).red;
        if (colours[i].red != grey || colours[i].green != grey || colours[i].blue != grey)
            return false;
    }
    return true;
}

static hic_status write_colour_map(TIFF *tiff, const hic_colour *colours, size_t count,
                                   hic_error *error) {
    uint16_t *map = calloc(3 * count, sizeof *map);
    if (!map)
        return no_memory(error);
    for (size_t i = 0; i < count; i++) {
        map[i] = colours[i].red;
        map[count + i] = colours[i].green;
        map[2 * count + i] = colours[i].blue;
    }
    const int is_set = TIFFSetField(tiff, TIFFTAG_COLORMAP, map, map + count, map + 2 * count);
    free(map);
    return tiff_check_tag(is_set, "palette", error);
}

/* Readers make the nodata entry transparent, and all others opaque. */
static void warn_of_lost_alpha(const hic_image *image, const hic_colour *colours, size_t count) {
    hic_nodata nodata;
    const bool has_nodata = hic_image_nodata(image, 0, &nodata);
    for (size_t i = 0; i < count; i++)
        if (colours[i].alpha != FULL && !(has_nodata && nodata.real == (double)i)) {
            warning("a TIFF's palette has no alpha: its colours become opaque");
            return;
        }
}

static hic_status write_palette(TIFF *tiff, tiff_samples samples, const hic_image *image,
                                uint16_t *photometric, hic_error *error) {
    const size_t count = (size_t)1 << samples.bits;
    hic_colour *colours = calloc(count, sizeof *colours);
    if (!colours)
        return no_memory(error);
    warn_of_lost_alpha(image, colours, smaller(hic_image_palette(image, 0, colours, count), count));
    if (is_grey_ramp(PHOTOMETRIC_MINISWHITE, colours, count))
        *photometric = PHOTOMETRIC_MINISWHITE;
    else if (count == 2 && is_grey_ramp(PHOTOMETRIC_MINISBLACK, colours, count))
        *photometric = PHOTOMETRIC_MINISBLACK;
    else
        *photometric = PHOTOMETRIC_PALETTE;
    const hic_status status = *photometric == PHOTOMETRIC_PALETTE
                                  ? write_colour_map(tiff, colours, count, error)
                                  : HIC_OK;
    free(colours);
    return status;
}

static hic_status write_extra_samples(TIFF *tiff, const hic_image *image, uint32_t first,
                                      hic_error *error) {
    const uint32_t count = hic_image_band_count(image) - first;
    if (count == 0)
        return HIC_OK;
    uint16_t *kinds = calloc(count, sizeof *kinds);
    if (!kinds)
        return no_memory(error);
    const bool is_premultiplied = item_is(image, STRUCTURE, "ALPHA", "PREMULTIPLIED");
    for (uint32_t i = 0; i < count; i++)
        if (hic_image_role(image, first + i) == HIC_ROLE_ALPHA)
            kinds[i] = is_premultiplied ? EXTRASAMPLE_ASSOCALPHA : EXTRASAMPLE_UNASSALPHA;
    const int is_set = TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, count, kinds);
    free(kinds);
    return tiff_check_tag(is_set, "list of bands", error);
}

hic_status tiff_colours_write(TIFF *tiff, tiff_samples samples, const hic_image *image,
                              hic_error *error) {
    uint16_t photometric = PHOTOMETRIC_MINISBLACK;
    uint32_t colour_band_count = 1;
    const bool writes_palette = hic_image_palette(image, 0, NULL, 0) && can_have_palette(samples);
    if (writes_palette) {
        TRY(write_palette(tiff, samples, image, &photometric, error));
    } else if (starts_with_channels(image, HIC_ROLE_RED, 3)) {
        photometric = PHOTOMETRIC_RGB;
        colour_band_count = 3;
    } else if (starts_with_channels(image, HIC_ROLE_CYAN, 4)) {
        photometric = PHOTOMETRIC_SEPARATED;
        colour_band_count = 4;
    } else if (item_is(image, STRUCTURE, "MINISWHITE", "YES") ||
               min_is_white_is_noted(image, samples)) {
        photometric = PHOTOMETRIC_MINISWHITE;
    }
    for (uint32_t band = writes_palette; band < hic_image_band_count(image); band++)
        if (hic_image_palette(image, band, NULL, 0))
            warning("the palette of band %u is left out: a TIFF has one only for a first band of "
                    "up to 16 unsigned bits",
                    band + 1);
    TRY(tiff_check_tag(TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, photometric), "colour space",
                       error));
    return write_extra_samples(tiff, image, colour_band_count, error);
}
