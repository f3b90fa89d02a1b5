#include "tiff/min_is_white.h"

#include "geo/derived_metadata.h"
#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/window_iterator.h"

#define KEY_MIN_IS_WHITE "tiff_min_is_white"

static bool is_invertible(tiff_samples samples) {
    return samples.format == SAMPLEFORMAT_UINT && samples.bits > 1 && samples.bits <= 16;
}

static uint16_t largest_sample(tiff_samples samples) { return (1u << samples.bits) - 1; }

bool min_is_white_is_grey(TIFF *tiff, const tiff_layout *layout) {
    const uint16_t *red, *green, *blue;
    return layout->photometric == PHOTOMETRIC_MINISWHITE && is_invertible(layout->samples) &&
           !TIFFGetField(tiff, TIFFTAG_COLORMAP, &red, &green, &blue);
}

hic_status min_is_white_note(hic_image *image, hic_error *error) {
    return hic_image_set_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, KEY_MIN_IS_WHITE, "YES", error);
}

bool min_is_white_is_noted(const hic_image *image, tiff_samples samples) {
    return item_is(image, HIC_DOMAIN, KEY_MIN_IS_WHITE, "YES") && is_invertible(samples) &&
           hic_image_role(image, 0) == HIC_ROLE_GREY && !hic_image_palette(image, 0, NULL, 0);
}

hic_status min_is_white_invert_metadata(hic_image *image, tiff_samples samples, hic_error *error) {
    const double largest = largest_sample(samples);
    hic_nodata nodata;
    if (hic_image_nodata(image, 0, &nodata) && nodata.real >= 0 && nodata.real <= largest)
        TRY(hic_image_set_nodata(image, 0, (hic_nodata){.real = largest - nodata.real}, error));
    if (host_item_text(image, 0, HIC_DOMAIN, HIC_KEY_SCALE) ||
        host_item_text(image, 0, HIC_DOMAIN, HIC_KEY_OFFSET)) {
        const double scale = hic_image_number(image, 0, HIC_DOMAIN, HIC_KEY_SCALE, 1);
        const double offset = hic_image_number(image, 0, HIC_DOMAIN, HIC_KEY_OFFSET, 0);
        TRY(hic_image_set_number(image, 0, HIC_DOMAIN, HIC_KEY_SCALE, -scale, error));
        TRY(hic_image_set_number(image, 0, HIC_DOMAIN, HIC_KEY_OFFSET, offset + scale * largest,
                                 error));
    }
    return remove_statistics(image, error);
}

/* A lossy sample may have strayed past the largest. */
static uint16_t inverse(uint16_t sample, uint16_t largest) {
    return sample < largest ? largest - sample : 0;
}

void min_is_white_invert(tiff_samples samples, hic_buffer pixels, uint32_t width, uint32_t height) {
    const uint16_t largest = largest_sample(samples);
    for (uint32_t y = 0; y < height; y++) {
        uint8_t *sample = buffer_at(pixels, 0, y, 0).data;
        for (uint32_t x = 0; x < width; x++, sample += pixels.pixel_stride)
            if (samples.type == HIC_UINT8)
                *sample = (uint8_t)inverse(*sample, largest);
            else
                *(uint16_t *)sample = inverse(*(uint16_t *)sample, largest);
    }
}
