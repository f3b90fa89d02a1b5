#include "painter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static uint16_t shade(const shown_band *band, double value) {
    /* Halves, because the difference of two doubles can overflow. */
    const double share = (value / 2 - band->black / 2) / (band->white / 2 - band->black / 2);
    return share >= 1 ? UINT16_MAX : share > 0 ? (uint16_t)lround(share * UINT16_MAX) : 0;
}

static bool load_palette(coder_job *job, const hic_image *source, row_painter *painter) {
    const size_t count = painter->rendering->palette_count;
    const size_t capacity = count > painter->value_count ? count : painter->value_count;
    painter->palette = job_allocate(job, capacity, sizeof *painter->palette);
    if (!painter->palette)
        return false;
    hic_image_palette(source, painter->rendering->bands[0], painter->palette, count);
    for (size_t i = count; i < capacity; i++)
        painter->palette[i].alpha = UINT16_MAX;
    return true;
}

bool painter_init(coder_job *job, const hic_image *source, const coder_rendering *rendering,
                  row_painter *painter) {
    *painter = (row_painter){.rendering = rendering};
    if (rendering->type != HIC_UINT8 && rendering->type != HIC_UINT16)
        return true;
    const size_t count = painter->value_count = rendering->type == HIC_UINT8 ? 1 << 8 : 1 << 16;
    painter->tables = job_allocate(job, rendering->band_count * count, sizeof *painter->tables);
    if (!painter->tables)
        return false;
    for (size_t place = 0; place < rendering->band_count; place++) {
        const bool is_index = place == 0 && rendering->palette_count;
        for (size_t value = 0; value < count; value++)
            painter->tables[place * count + value] =
                is_index ? (uint16_t)value : shade(&rendering->shown[place], (double)value);
    }
    return !rendering->palette_count || load_palette(job, source, painter);
}

void painter_free(row_painter *painter) {
    free(painter->tables);
    free(painter->palette);
}

/* `first` counts samples from the start of the strip. */
static void paint_band(const row_painter *painter, const uint8_t *samples, size_t first,
                       size_t place, size_t width, uint16_t *restrict channel) {
    const coder_rendering *rendering = painter->rendering;
    if (!painter->tables) {
        for (size_t x = 0; x < width; x++)
            channel[x] = shade(&rendering->shown[place],
                               sample_as_double(rendering->type, samples, first + x));
        return;
    }
    const uint16_t *table = painter->tables + place * painter->value_count;
    if (rendering->type == HIC_UINT8)
        for (size_t x = 0; x < width; x++)
            channel[x] = table[samples[first + x]];
    else
        for (size_t x = 0; x < width; x++)
            channel[x] = table[((const uint16_t *)samples)[first + x]];
}

static void look_up_palette(row_painter *painter, pixel_row *row) {
    uint16_t *restrict red = row->channels[RED], *restrict green = row->channels[GREEN];
    uint16_t *restrict blue = row->channels[BLUE], *restrict alpha = row->channels[ALPHA];
    const uint16_t *restrict index = row->channels[INDEX];
    uint16_t highest = painter->highest_index;
    for (size_t x = 0; x < row->width; x++) {
        const hic_colour colour = painter->palette[index[x]];
        red[x] = colour.red;
        green[x] = colour.green;
        blue[x] = colour.blue;
        alpha[x] = narrow_sample(alpha[x], colour.alpha);
        highest = index[x] > highest ? index[x] : highest;
    }
    painter->highest_index = highest;
}

static void divide_by_alpha(uint16_t *colour, const uint16_t *alpha, size_t width) {
    for (size_t x = 0; x < width; x++)
        if (alpha[x] > 0)
            colour[x] = colour[x] < alpha[x] ? widen_sample(colour[x], alpha[x]) : UINT16_MAX;
}

/* Whether the band at `place` has a valid sample at the strip's pixel number `pixel`. */
static bool is_valid(const coder_rendering *rendering, const sample_strip *strip, size_t plane_size,
                     size_t place, size_t pixel) {
    const size_t mask = rendering->mask_count > 1 ? rendering->bands[place] : 0;
    if (rendering->mask_count && !strip->masks[mask * plane_size + pixel])
        return false;
    if (!rendering->hides_nodata)
        return true;
    const double value =
        sample_as_double(rendering->type, strip->samples, place * plane_size + pixel);
    return !isnan(value) && value != rendering->shown[place].nodata;
}

static void hide_invalid_pixels(const coder_rendering *rendering, const sample_strip *strip,
                                size_t y, pixel_row *row) {
    for (size_t x = 0; x < row->width; x++) {
        bool is_shown = false;
        for (size_t place = 0; place < rendering->colour_count && !is_shown; place++)
            is_shown =
                is_valid(rendering, strip, strip->height * row->width, place, y * row->width + x);
        if (!is_shown)
            row->channels[ALPHA][x] = 0;
    }
}

void painter_paint(row_painter *painter, const sample_strip *strip, size_t y, pixel_row *row) {
    const coder_rendering *rendering = painter->rendering;
    const size_t row_nbytes = row->width * sizeof(uint16_t);
    memset(row->channels[ALPHA], 0xff, row_nbytes);
    for (size_t place = 0; place < rendering->band_count; place++) {
        const size_t colour = painter->palette ? INDEX : place;
        paint_band(painter, strip->samples, (place * strip->height + y) * row->width, place,
                   row->width, row->channels[place < rendering->colour_count ? colour : ALPHA]);
    }
    for (size_t place = 0; rendering->is_premultiplied && place < rendering->colour_count; place++)
        divide_by_alpha(row->channels[place], row->channels[ALPHA], row->width);
    if (painter->palette) {
        look_up_palette(painter, row);
    } else if (rendering->colour_count == 1) {
        memcpy(row->channels[GREEN], row->channels[RED], row_nbytes);
        memcpy(row->channels[BLUE], row->channels[RED], row_nbytes);
    }
    if (rendering->mask_count || rendering->hides_nodata)
        hide_invalid_pixels(rendering, strip, y, row);
}
