#include "read/rendering.h"

#include "host_common/metadata.h"
#include "metadata/attributes.h"
#include "support/defines.h"

#include <math.h>
#include <stdlib.h>

double sample_as_double(hic_sample_type type, const void *samples, size_t index) {
    const void *sample = (const char *)samples + index * hic_sample_nbytes(type);
    switch (type) {
    case HIC_UINT8:
        return *(const uint8_t *)sample;
    case HIC_INT8:
        return *(const int8_t *)sample;
    case HIC_UINT16:
        return *(const uint16_t *)sample;
    case HIC_INT16:
    case HIC_CINT16:
        return *(const int16_t *)sample;
    case HIC_UINT32:
        return *(const uint32_t *)sample;
    case HIC_INT32:
    case HIC_CINT32:
        return *(const int32_t *)sample;
    case HIC_UINT64:
        return (double)*(const uint64_t *)sample;
    case HIC_INT64:
        return (double)*(const int64_t *)sample;
    case HIC_FLOAT32:
    case HIC_CFLOAT32:
        return *(const float *)sample;
    default:
        return *(const double *)sample;
    }
}

static bool is_single_float(hic_sample_type type) {
    return type == HIC_FLOAT32 || type == HIC_CFLOAT32;
}

static bool is_float(hic_sample_type type) {
    return is_single_float(type) || type == HIC_FLOAT64 || type == HIC_CFLOAT64;
}

/* ---- Which bands ---- */

static bool find_band(const hic_image *source, hic_role role, uint32_t *band) {
    for (*band = 0; *band < hic_image_band_count(source); ++*band)
        if (hic_image_role(source, *band) == role)
            return true;
    return false;
}

/* The colour interpretations of a model are numbered in a row, from `first`. */
static bool take_model(const hic_image *source, hic_role first, uint32_t count,
                       ColorspaceType colorspace, coder_rendering *rendering) {
    for (uint32_t i = 0; i < count; i++)
        if (!find_band(source, first + i, &rendering->bands[i]))
            return false;
    rendering->colour_count = count;
    rendering->colorspace = colorspace;
    return true;
}

/* Without colour interpretations: the first three bands as RGB, or the first one as grey. */
static void take_leading_bands(const hic_image *source, coder_rendering *rendering) {
    uint32_t count = 0;
    rendering->bands[0] = 0;
    for (uint32_t band = 0; band < hic_image_band_count(source) && count < 3; band++)
        if (hic_image_role(source, band) != HIC_ROLE_ALPHA)
            rendering->bands[count++] = band;
    const bool is_rgb = count == 3 && !hic_image_palette(source, rendering->bands[0], NULL, 0);
    rendering->colour_count = is_rgb ? 3 : 1;
    rendering->colorspace = is_rgb ? sRGBColorspace : GRAYColorspace;
}

static void take_bands_by_interpretation(const hic_image *source, coder_rendering *rendering) {
    if (!take_model(source, HIC_ROLE_RED, 3, sRGBColorspace, rendering) &&
        !take_model(source, HIC_ROLE_CYAN, 4, CMYKColorspace, rendering) &&
        !take_model(source, HIC_ROLE_LUMA, 3, YCbCrColorspace, rendering) &&
        !take_model(source, HIC_ROLE_HUE, 3, HSLColorspace, rendering))
        take_leading_bands(source, rendering);
    uint32_t *alpha = &rendering->bands[rendering->colour_count];
    const bool has_alpha =
        find_band(source, HIC_ROLE_ALPHA, alpha) && *alpha != rendering->bands[0];
    rendering->band_count = rendering->colour_count + has_alpha;
}

static bool take_named_bands(coder_context *context, const hic_image *source, const char *text,
                             coder_rendering *rendering) {
    const uint32_t last = hic_image_band_count(source);
    double numbers[4];
    const size_t count = parse_numbers(text, numbers, 4);
    bool is_valid = count > 0;
    for (size_t i = 0; is_valid && i < count; i++) {
        is_valid = numbers[i] >= 1 && numbers[i] <= last && numbers[i] == (uint32_t)numbers[i];
        rendering->bands[i] = is_valid ? (uint32_t)numbers[i] - 1 : 0;
    }
    if (!is_valid)
        return coder_fail(context, OptionError,
                          "hic:bands is \"%s\", but takes one to four band numbers from 1 to %u",
                          text, last);
    rendering->band_count = (uint32_t)count;
    rendering->colour_count = count < 3 ? 1 : 3;
    rendering->colorspace = count < 3 ? GRAYColorspace : sRGBColorspace;
    return true;
}

/* ---- Which values ---- */

static double nodata_of(const hic_image *source, uint32_t band) {
    const hic_sample_type type = hic_image_sample_type(source);
    hic_nodata nodata;
    if (!hic_image_nodata(source, band, &nodata))
        return NAN;
    if (type == HIC_INT64 || type == HIC_UINT64)
        return type == HIC_INT64 ? (double)nodata.int64 : (double)nodata.uint64;
    return is_single_float(type) ? (float)nodata.real : nodata.real;
}

static size_t bits_in_use(const hic_image *source, uint32_t band) {
    const size_t all = 8 * hic_sample_nbytes(hic_image_sample_type(source));
    const char *text = host_item_text(source, band, HIC_DOMAIN, HIC_KEY_BITS);
    double bits;
    const bool has_fewer = text && parse_numbers(text, &bits, 1) && bits >= 1 && bits < (double)all;
    return has_fewer ? (size_t)bits : all;
}

typedef struct value_range {
    double low, high;
} value_range;

static void include_value(value_range *range, double value) {
    range->low = fmin(range->low, value);
    range->high = fmax(range->high, value);
}

/* For a band whose stored figures are of no use, as where it holds an infinity. */
static bool include_coarsest_level(coder_context *context, hic_reader *reader, uint32_t band,
                                   value_range *range) {
    const hic_image *source = hic_reader_image(reader);
    const hic_sample_type type = hic_image_sample_type(source);
    HIC_STRUCT(hic_file_info, file);
    HIC_STRUCT(hic_level_info, level);
    hic_reader_info(reader, &file);
    if (!coder_check(context,
                     hic_reader_level(reader, file.level_count - 1, &level, &context->error)))
        return false;
    const size_t count = (size_t)level.width * level.height;
    HIC_STRUCT(hic_read_request, request);
    request.level = file.level_count - 1;
    request.window = (hic_window){0, 0, level.width, level.height};
    request.bands = &band;
    request.band_count = 1;
    request.samples.data = coder_allocate(context, count, hic_sample_nbytes(type));
    const bool is_read = request.samples.data &&
                         coder_check(context, hic_reader_read(reader, &request, &context->error));
    const double nodata = nodata_of(source, band);
    for (size_t i = 0; is_read && i < count; i++) {
        const double value = sample_as_double(type, request.samples.data, i);
        if (isfinite(value) && value != nodata)
            include_value(range, value);
    }
    free(request.samples.data);
    return is_read;
}

static bool measure_range(coder_context *context, hic_reader *reader, const uint32_t *bands,
                          uint32_t count, value_range *range) {
    *range = (value_range){INFINITY, -INFINITY};
    for (uint32_t i = 0; i < count; i++) {
        HIC_STRUCT(hic_statistics, statistics);
        if (hic_reader_statistics(reader, bands[i], &statistics) && isfinite(statistics.minimum) &&
            isfinite(statistics.maximum)) {
            include_value(range, statistics.minimum);
            include_value(range, statistics.maximum);
        } else if (!context->info->ping &&
                   !include_coarsest_level(context, reader, bands[i], range)) {
            return false;
        }
    }
    /* Floats from 0 to 1 are a picture already, as they are to ImageMagick's other coders. */
    const bool is_unit = is_float(hic_image_sample_type(hic_reader_image(reader))) &&
                         range->low >= 0 && range->high <= 1;
    if (range->low == range->high)
        include_value(range, 0);
    if (is_unit || !(range->low < range->high))
        *range = (value_range){0, 1};
    return true;
}

/* One range serves all colour bands, which keeps their balance. */
static bool stretch_colours(coder_context *context, hic_reader *reader, const char *text,
                            coder_rendering *rendering) {
    double numbers[2];
    value_range range;
    const bool is_given = text && LocaleCompare(text, "auto") != 0;
    if (is_given && (parse_numbers(text, numbers, 2) != 2 || numbers[0] == numbers[1]))
        return coder_fail(
            context, OptionError,
            "hic:range is \"%s\", but takes auto, or two different numbers, as 0,4000", text);
    if (is_given)
        range = (value_range){numbers[0], numbers[1]};
    else if (!measure_range(context, reader, rendering->bands, rendering->colour_count, &range))
        return false;

    const hic_image *source = hic_reader_image(reader);
    const uint64_t pixel_count = (uint64_t)hic_image_width(source) * hic_image_height(source);
    for (uint32_t i = 0; i < rendering->colour_count; i++) {
        rendering->shown[i] =
            (shown_band){range.low, range.high, nodata_of(source, rendering->bands[i])};
        HIC_STRUCT(hic_statistics, statistics);
        if (!hic_reader_statistics(reader, rendering->bands[i], &statistics) ||
            statistics.valid_count < pixel_count)
            rendering->hides_nodata = true;
    }
    rendering->depth = 16;
    return true;
}

static bool scale_band(coder_context *context, hic_reader *reader, const hic_image *source,
                       uint32_t slot, coder_rendering *rendering) {
    const uint32_t *band = &rendering->bands[slot];
    value_range range;
    if (is_picture_type(rendering->type)) {
        const size_t bits = bits_in_use(source, *band);
        rendering->depth = bits > rendering->depth ? bits : rendering->depth;
        range.high = (1u << bits) - 1;
    } else if (!measure_range(context, reader, band, 1, &range)) {
        return false;
    }
    rendering->shown[slot] = (shown_band){0, range.high > 0 ? range.high : 1, NAN};
    return true;
}

/* How the TIFF that the samples came from had them. */
static bool has_structure(const hic_image *source, const char *key, const char *value) {
    const char *text = host_item_text(source, HIC_WHOLE_IMAGE, "IMAGE_STRUCTURE", key);
    return text && LocaleCompare(text, value) == 0;
}

bool rendering_choose(coder_context *context, hic_reader *reader, const hic_image *source,
                      coder_rendering *rendering) {
    const char *bands = defines_find(context, DEFINE_BANDS),
               *range = defines_find(context, DEFINE_RANGE);
    *rendering = (coder_rendering){.type = hic_image_sample_type(source),
                                   .mask_count = hic_image_mask_count(source)};
    if (!bands)
        take_bands_by_interpretation(source, rendering);
    else if (!take_named_bands(context, source, bands, rendering))
        return false;

    rendering->is_stretched = range || !is_picture_type(rendering->type);
    if (rendering->is_stretched && !stretch_colours(context, reader, range, rendering))
        return false;
    const uint32_t first_scaled = rendering->is_stretched ? rendering->colour_count : 0;
    for (uint32_t slot = first_scaled; slot < rendering->band_count; slot++)
        if (!scale_band(context, reader, source, slot, rendering))
            return false;

    for (uint32_t slot = 0; slot < rendering->band_count; slot++)
        rendering->blanks[slot] = nodata_of(source, rendering->bands[slot]);

    shown_band *grey = rendering->colour_count == 1 ? &rendering->shown[0] : NULL;
    if (grey && !rendering->is_stretched)
        rendering->palette_count = hic_image_palette(source, rendering->bands[0], NULL, 0);
    if (rendering->palette_count)
        rendering->colorspace = sRGBColorspace;
    else if (grey && !range && has_structure(source, "MINISWHITE", "YES"))
        *grey = (shown_band){grey->white, grey->black, grey->nodata};
    if (bands)
        return true;
    rendering->colorspace = attributes_colorspace(source, rendering->colorspace);
    rendering->is_premultiplied = has_structure(source, "ALPHA", "PREMULTIPLIED");
    return true;
}

bool rendering_loses_samples(const coder_context *context, const hic_image *source,
                             const coder_rendering *rendering) {
    const bool merges_bands = rendering->band_count != hic_image_band_count(source) ||
                              rendering->mask_count > 1 || rendering->is_premultiplied ||
                              rendering->colorspace == HSLColorspace ||
                              (rendering->palette_count && rendering_has_alpha(rendering));
    return (merges_bands && !defines_find(context, DEFINE_BANDS)) ||
           (rendering->is_stretched && !defines_find(context, DEFINE_RANGE));
}
