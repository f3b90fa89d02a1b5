#include "read/sample_converter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static uint16_t scale_sample(const shown_band *band, double value) {
    /* Halves, because the difference of two doubles can overflow. */
    const double share = (value / 2 - band->black / 2) / (band->white / 2 - band->black / 2);
    return share >= 1 ? UINT16_MAX : share > 0 ? (uint16_t)lround(share * UINT16_MAX) : 0;
}

static bool load_palette(coder_context *context, const hic_image *source,
                         sample_converter *converter) {
    const size_t count = converter->rendering->palette_count;
    const size_t capacity = count > converter->value_count ? count : converter->value_count;
    converter->palette = coder_allocate(context, capacity, sizeof *converter->palette);
    if (!converter->palette)
        return false;
    hic_image_palette(source, converter->rendering->bands[0], converter->palette, count);
    for (size_t i = count; i < capacity; i++)
        converter->palette[i].alpha = UINT16_MAX;
    return true;
}

bool converter_init(coder_context *context, const hic_image *source,
                    const coder_rendering *rendering, sample_converter *converter) {
    *converter = (sample_converter){.rendering = rendering};
    if (!is_picture_type(rendering->type))
        return true;
    const size_t count = converter->value_count = rendering->type == HIC_UINT8 ? 1 << 8 : 1 << 16;
    converter->tables =
        coder_allocate(context, rendering->band_count * count, sizeof *converter->tables);
    if (!converter->tables)
        return false;
    for (size_t slot = 0; slot < rendering->band_count; slot++) {
        const bool is_index = slot == 0 && rendering->palette_count;
        for (size_t value = 0; value < count; value++)
            converter->tables[slot * count + value] =
                is_index ? (uint16_t)value : scale_sample(&rendering->shown[slot], (double)value);
    }
    return !rendering->palette_count || load_palette(context, source, converter);
}

void converter_free(sample_converter *converter) {
    free(converter->tables);
    free(converter->palette);
}

/* `first` counts samples from the start of the strip. */
static void convert_band(const sample_converter *converter, const uint8_t *samples, size_t first,
                         size_t slot, size_t width, uint16_t *restrict channel) {
    const coder_rendering *rendering = converter->rendering;
    if (!converter->tables) {
        for (size_t x = 0; x < width; x++)
            channel[x] = scale_sample(&rendering->shown[slot],
                                      sample_as_double(rendering->type, samples, first + x));
        return;
    }
    const uint16_t *table = converter->tables + slot * converter->value_count;
    if (rendering->type == HIC_UINT8)
        for (size_t x = 0; x < width; x++)
            channel[x] = table[samples[first + x]];
    else
        for (size_t x = 0; x < width; x++)
            channel[x] = table[((const uint16_t *)samples)[first + x]];
}

static void look_up_palette(sample_converter *converter, pixel_row *row) {
    uint16_t *restrict red = row->channels[RED], *restrict green = row->channels[GREEN];
    uint16_t *restrict blue = row->channels[BLUE], *restrict alpha = row->channels[ALPHA];
    const uint16_t *restrict index = row->channels[INDEX];
    uint16_t highest = converter->highest_index;
    for (size_t x = 0; x < row->width; x++) {
        const hic_colour colour = converter->palette[index[x]];
        red[x] = colour.red;
        green[x] = colour.green;
        blue[x] = colour.blue;
        alpha[x] = narrow_sample(alpha[x], colour.alpha);
        highest = index[x] > highest ? index[x] : highest;
    }
    converter->highest_index = highest;
}

static void divide_by_alpha(uint16_t *colour, const uint16_t *alpha, size_t width) {
    for (size_t x = 0; x < width; x++)
        if (alpha[x] > 0)
            colour[x] = colour[x] < alpha[x] ? widen_sample(colour[x], alpha[x]) : UINT16_MAX;
}

/* Whether the band at `slot` has a valid sample at the strip's pixel number `pixel`. */
static bool is_valid(const coder_rendering *rendering, const sample_strip *strip, size_t plane_size,
                     size_t slot, size_t pixel) {
    const size_t mask = rendering->mask_count > 1 ? rendering->bands[slot] : 0;
    if (rendering->mask_count && !strip->masks[mask * plane_size + pixel])
        return false;
    if (!rendering->hides_nodata)
        return true;
    const double value =
        sample_as_double(rendering->type, strip->samples, slot * plane_size + pixel);
    return !isnan(value) && value != rendering->shown[slot].nodata;
}

static void hide_invalid_pixels(const coder_rendering *rendering, const sample_strip *strip,
                                size_t y, pixel_row *row) {
    for (size_t x = 0; x < row->width; x++) {
        bool is_shown = false;
        for (size_t slot = 0; slot < rendering->colour_count && !is_shown; slot++)
            is_shown =
                is_valid(rendering, strip, strip->height * row->width, slot, y * row->width + x);
        if (!is_shown)
            row->channels[ALPHA][x] = 0;
    }
}

void converter_convert_row(sample_converter *converter, const sample_strip *strip, size_t y,
                           pixel_row *row) {
    const coder_rendering *rendering = converter->rendering;
    const size_t row_nbytes = row->width * sizeof(uint16_t);
    memset(row->channels[ALPHA], 0xff, row_nbytes);
    for (size_t slot = 0; slot < rendering->band_count; slot++) {
        const size_t colour = converter->palette ? INDEX : slot;
        convert_band(converter, strip->samples, (slot * strip->height + y) * row->width, slot,
                     row->width, row->channels[slot < rendering->colour_count ? colour : ALPHA]);
    }
    for (size_t slot = 0; rendering->is_premultiplied && slot < rendering->colour_count; slot++)
        divide_by_alpha(row->channels[slot], row->channels[ALPHA], row->width);
    if (converter->palette) {
        look_up_palette(converter, row);
    } else if (rendering->colour_count == 1) {
        memcpy(row->channels[GREEN], row->channels[RED], row_nbytes);
        memcpy(row->channels[BLUE], row->channels[RED], row_nbytes);
    }
    if (rendering->mask_count || rendering->hides_nodata)
        hide_invalid_pixels(rendering, strip, y, row);
}

/* Where nothing was valid, the colour is that of nodata, as at full size. */
static uint16_t colour_of_mean(const sample_converter *converter, size_t channel, double mean) {
    const coder_rendering *rendering = converter->rendering;
    if (!converter->palette) {
        const size_t slot = rendering->colour_count == 1 ? 0 : channel;
        return scale_sample(&rendering->shown[slot], isnan(mean) ? rendering->blanks[slot] : mean);
    }
    if (!isnan(mean))
        return (uint16_t)fmin(mean + 0.5, UINT16_MAX);
    const double index = rendering->blanks[0];
    const hic_colour colour =
        converter->palette[index > 0 && index < (double)converter->value_count ? (size_t)index : 0];
    return channel == RED ? colour.red : channel == GREEN ? colour.green : colour.blue;
}

void converter_convert_means(const sample_converter *converter, uint32_t band_count,
                             const double *means, const double *coverage, pixel_row *row) {
    const coder_rendering *rendering = converter->rendering;
    const size_t width = row->width, count = converter->palette ? 3 : rendering->colour_count;
    for (size_t x = 0; x < width; x++) {
        double shown = 0;
        for (size_t channel = 0; channel < count; channel++) {
            const size_t at = channel * width + x;
            row->channels[channel][x] = colour_of_mean(converter, channel, means[at]);
            shown = coverage[at] > shown ? coverage[at] : shown;
        }
        if (count == 1)
            row->channels[GREEN][x] = row->channels[BLUE][x] = row->channels[RED][x];
        const double opaque =
            band_count > rendering->colour_count
                ? scale_sample(&rendering->shown[band_count - 1], means[count * width + x])
                : UINT16_MAX;
        row->channels[ALPHA][x] = (uint16_t)lround(shown * opaque);
    }
}
