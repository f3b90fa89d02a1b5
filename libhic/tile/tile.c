#include "tile/tile.h"

#include <stdlib.h>
#include <string.h>

#include "base/platform/text.h"

/* As in GDAL, it counts only with a value for each band. */
static hic_status find_nodata_pixel(hic_pixel_layout *layout, const hic_image *image,
                                    hic_error *error) {
    const hic_item *item = hic_image_find_item(image, HIC_WHOLE_IMAGE, "", "NODATA_VALUES");
    if (!item || hic_is_complex(image->type) || image->type == HIC_INT64 ||
        image->type == HIC_UINT64)
        return HIC_OK;
    const size_t nbytes = hic_sample_nbytes(image->type);
    uint8_t *pixel = malloc(image->band_count * nbytes);
    if (!pixel)
        return hic_no_memory(error);
    const char *text = item->value;
    bool holds = true;
    for (uint32_t band = 0; band < image->band_count && holds; band++) {
        const char *start = text + strspn(text, " ");
        const hic_nodata value = {.real = hic_parse_decimal(start, &text)};
        holds = text != start && (!*text || *text == ' ') &&
                hic_blank_sample(image->type, &value, pixel + band * nbytes);
    }
    if (holds && !text[strspn(text, " ")])
        layout->nodata_pixel = pixel;
    else
        free(pixel);
    return HIC_OK;
}

static void copy_palette(hic_pixel_layout *layout, const hic_image *image) {
    hic_colour colours[UINT8_MAX + 1];
    const size_t length = hic_image_palette(image, 0, colours, HIC_COUNT(colours));
    layout->palette_count = (uint32_t)HIC_MIN(length, HIC_COUNT(colours));
    for (size_t i = 0; i < layout->palette_count; i++) {
        const uint8_t entry[] = {colours[i].red >> 8, colours[i].green >> 8, colours[i].blue >> 8,
                                 colours[i].alpha >> 8};
        memcpy(layout->palette + sizeof entry * i, entry, sizeof entry);
    }
}

static hic_status find_lookups(hic_pixel_layout *layout, const hic_image *image, hic_error *error) {
    for (uint32_t band = 0; band < image->band_count; band++) {
        if (!hic_can_blend(image, band))
            continue;
        if (!layout->lookups)
            layout->lookups = calloc(image->band_count, sizeof(hic_palette_lookup *));
        if (layout->lookups)
            layout->lookups[band] = hic_palette_lookup_new(image, band);
        if (!hic_is_blended(layout, band))
            return hic_no_memory(error);
    }
    return HIC_OK;
}

hic_status hic_pixel_layout_init(hic_pixel_layout *layout, const hic_image *image,
                                 const hic_pyramid *pyramid, uint32_t extra_mask_count,
                                 hic_error *error) {
    const size_t sample_nbytes = hic_sample_nbytes(image->type);
    *layout = (hic_pixel_layout){.type = image->type,
                                 .band_count = image->band_count,
                                 .own_mask_count = image->mask_count,
                                 .mask_count = image->mask_count + extra_mask_count};
    layout->pixel_nbytes = layout->band_count * sample_nbytes + layout->mask_count;
    layout->is_alpha = calloc(layout->band_count, sizeof *layout->is_alpha);
    layout->nodata = calloc(layout->band_count, sizeof *layout->nodata);
    layout->blank_pixel = calloc(layout->pixel_nbytes, 1);
    if (!layout->is_alpha || !layout->nodata || !layout->blank_pixel)
        return hic_no_memory(error);

    for (uint32_t band = 0; band < layout->band_count; band++) {
        uint8_t *blank = layout->blank_pixel + band * sample_nbytes;
        layout->nodata[band] = hic_image_nodata_sample(image, band, blank) ? blank : NULL;
        layout->is_alpha[band] = hic_image_role(image, band) == HIC_ROLE_ALPHA;
        layout->alpha_count += layout->is_alpha[band];
    }
    if (image->type == HIC_UINT8 && image->band_count == 1)
        copy_palette(layout, image);
    layout->tile_resampling = hic_stores_levels_apart(pyramid) ? HIC_NEAREST : pyramid->resampling;
    if (pyramid->resampling != HIC_NEAREST)
        HIC_TRY(find_nodata_pixel(layout, image, error));
    const bool averages = layout->tile_resampling == HIC_AVERAGE ||
                          (pyramid->resampling == HIC_AVERAGE && pyramid->tier_count > 1);
    return averages ? find_lookups(layout, image, error) : HIC_OK;
}

void hic_pixel_layout_free(hic_pixel_layout *layout) {
    free(layout->is_alpha);
    free(layout->nodata);
    free(layout->blank_pixel);
    free(layout->nodata_pixel);
    for (uint32_t band = 0; layout->lookups && band < layout->band_count; band++)
        free(layout->lookups[band]);
    free(layout->lookups);
}

bool hic_pixel_layouts_agree(const hic_pixel_layout *a, const hic_pixel_layout *b) {
    if (a->type != b->type || a->band_count != b->band_count || a->mask_count != b->mask_count ||
        memcmp(a->blank_pixel, b->blank_pixel, a->pixel_nbytes) != 0)
        return false;
    if (a->tile_resampling != b->tile_resampling || !a->lookups != !b->lookups ||
        !a->nodata_pixel != !b->nodata_pixel ||
        (a->nodata_pixel &&
         memcmp(a->nodata_pixel, b->nodata_pixel, a->pixel_nbytes - a->mask_count) != 0))
        return false;
    for (uint32_t band = 0; band < a->band_count; band++)
        if (!a->nodata[band] != !b->nodata[band] || a->is_alpha[band] != b->is_alpha[band] ||
            (a->lookups && !hic_palette_lookups_agree(a->lookups[band], b->lookups[band])))
            return false;
    return true;
}

bool hic_tile_new(hic_tile *tile, const hic_pixel_layout *layout, uint32_t width, uint32_t height,
                  hic_arena *arena) {
    return hic_planes_new(&tile->samples, width, height, layout->band_count, layout->type, arena) &&
           hic_planes_new(&tile->masks, width, height, layout->mask_count, HIC_UINT8, arena);
}

bool hic_tile_view(hic_tile *view, const hic_tile *tile, hic_window window, hic_arena *arena) {
    return hic_planes_view(&view->samples, &tile->samples, window, arena) &&
           hic_planes_view(&view->masks, &tile->masks, window, arena);
}

bool hic_tiles_are_equal(const hic_tile *a, const hic_tile *b) {
    return hic_planes_are_equal(&a->samples, &b->samples) &&
           hic_planes_are_equal(&a->masks, &b->masks);
}

void hic_tile_fill(const hic_tile *tile, const hic_pixel_layout *layout, const uint8_t *pixel) {
    hic_planes_fill(&tile->samples, pixel);
    hic_planes_fill(&tile->masks, pixel + layout->pixel_nbytes - layout->mask_count);
}

void hic_tile_decimate(const hic_tile *source, unsigned level, const hic_tile *target) {
    hic_planes_decimate(&source->samples, level, &target->samples);
    hic_planes_decimate(&source->masks, level, &target->masks);
}

hic_buffer hic_buffer_packed(hic_buffer buffer, hic_window window, size_t sample_nbytes) {
    if (!buffer.pixel_stride)
        buffer.pixel_stride = (ptrdiff_t)sample_nbytes;
    if (!buffer.row_stride)
        buffer.row_stride = buffer.pixel_stride * (ptrdiff_t)window.width;
    if (!buffer.band_stride)
        buffer.band_stride = buffer.row_stride * (ptrdiff_t)window.height;
    return buffer;
}

static uint8_t *buffer_row(hic_buffer buffer, ptrdiff_t band, ptrdiff_t y) {
    return (uint8_t *)buffer.data + band * buffer.band_stride + y * buffer.row_stride;
}

hic_buffer hic_buffer_at(hic_buffer buffer, hic_window window) {
    if (buffer.data)
        buffer.data = buffer_row(buffer, 0, window.y) + (ptrdiff_t)window.x * buffer.pixel_stride;
    return buffer;
}

void hic_planes_from_buffer(const hic_planes *planes, hic_buffer buffer) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    for (uint32_t y = 0; y < planes->height; y++)
        for (uint32_t plane = 0; plane < planes->count; plane++)
            hic_copy_samples(hic_row(planes, plane, y), (ptrdiff_t)nbytes,
                             buffer_row(buffer, plane, y), buffer.pixel_stride, planes->width,
                             nbytes);
}

void hic_planes_to_buffer(const hic_planes *planes, hic_buffer buffer) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    for (uint32_t y = 0; y < planes->height; y++)
        for (uint32_t plane = 0; plane < planes->count; plane++)
            hic_copy_samples(buffer_row(buffer, plane, y), buffer.pixel_stride,
                             hic_row(planes, plane, y), (ptrdiff_t)nbytes, planes->width, nbytes);
}
