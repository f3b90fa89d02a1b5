#include "read/read.h"

#include "georeferencing/georeferencing.h"
#include "host_common/metadata.h"
#include "metadata/attributes.h"
#include "metadata/originals.h"
#include "metadata/sidecars.h"
#include "read/input.h"
#include "read/sample_converter.h"
#include "read/view.h"
#include "support/defines.h"

#include <stdlib.h>

static bool fits_a_byte(uint16_t value) { return value % 257 == 0; }

/* A palette decides the depth, and adds its own transparency. */
static void set_depth_and_alpha(Image *image, const hic_colour *palette, size_t count) {
    image->depth = 8;
    for (const hic_colour *colour = palette; colour < palette + count; colour++) {
        if (colour->alpha != UINT16_MAX)
            host_set_has_alpha(image, true);
        if (!fits_a_byte(colour->red) || !fits_a_byte(colour->green) ||
            !fits_a_byte(colour->blue) || !fits_a_byte(colour->alpha))
            image->depth = 16;
    }
}

static bool set_colormap(coder_context *context, const hic_colour *palette, size_t count) {
    Image *image = context->image;
    if (!AcquireImageColormap(image, count AND_EXCEPTION(context->exception)))
        return coder_fail(context, ResourceLimitError, "cannot make a palette of %zu colours",
                          count);
    for (size_t i = 0; i < count; i++) {
        image->colormap[i].red = to_quantum(palette[i].red);
        image->colormap[i].green = to_quantum(palette[i].green);
        image->colormap[i].blue = to_quantum(palette[i].blue);
        host_set_colour_alpha(&image->colormap[i], to_quantum(palette[i].alpha));
    }
    return true;
}

static bool set_channels(coder_context *context, const coder_view *view,
                         const sample_converter *converter) {
    const coder_rendering *rendering = converter->rendering;
    Image *image = context->image;
    /* These calls make room for pixels, which a ping of a huge image must not do. */
    image->columns = image->rows = 1;
    image->depth = rendering->depth;
    /* As from a PNG. A TIFF that is made of the image would otherwise be left uncompressed. */
    image->compression = ZipCompression;
    host_set_has_alpha(image, rendering_has_alpha(rendering));
    if (!SetImageColorspace(image, rendering->colorspace AND_EXCEPTION(context->exception)))
        return false;
    if (!converter->palette)
        return true;
    set_depth_and_alpha(image, converter->palette, rendering->palette_count);
    /* A colormap has no way to give two pixels of one entry different alphas, or to hold means. */
    if (view->reduced_width || rendering_has_alpha(rendering) ||
        converter->value_count > MaxColormapSize)
        return true;
    const size_t count = rendering->palette_count;
    if (!set_colormap(context, converter->palette,
                      count > converter->value_count ? count : converter->value_count))
        return false;
    image->colors = count;
    return true;
}

static bool convert_strip(coder_context *context, sample_converter *converter,
                          const sample_strip *strip, size_t first_row, pixel_row *row) {
    for (size_t y = 0; y < strip->height; y++) {
        converter_convert_row(converter, strip, y, row);
        /* Samples may point past the palette, as nodata often does; set_colormap left room. */
        if (context->image->colormap && converter->highest_index >= context->image->colors)
            context->image->colors = (size_t)converter->highest_index + 1;
        if (!row_store(context, context->image, first_row + y, row))
            return false;
    }
    return coder_progress(context, "Load/Image", first_row + strip->height, context->image->rows) ||
           coder_fail(context, MonitorError, "the read was cancelled");
}

/* Strips end where rows of tiles do, so that no tile is decoded twice. */
static bool read_strips(coder_context *context, hic_reader *reader, const coder_view *view,
                        sample_converter *converter, sample_strip *strip, pixel_row *row) {
    HIC_STRUCT(hic_read_request, request);
    request.level = view->level;
    request.samples.data = strip->samples;
    request.masks.data = strip->masks;
    request.bands = converter->rendering->bands;
    request.band_count = converter->rendering->band_count;
    const uint32_t span = view->level_info.tile_span;
    for (uint32_t done = 0; done < view->window.height; done += request.window.height) {
        const uint32_t y = view->window.y + done, left = view->window.height - done;
        strip->height = span - y % span < left ? span - y % span : left;
        request.window =
            (hic_window){view->window.x, y, view->window.width, (uint32_t)strip->height};
        if (!coder_check(context, hic_reader_read(reader, &request, &context->error)) ||
            !convert_strip(context, converter, strip, done, row))
            return false;
    }
    return true;
}

static bool make_room(coder_context *context, uint32_t width, uint32_t height) {
    return SetImageExtent(context->image, width, height AND_EXCEPTION(context->exception)) ||
           coder_fail(context, ResourceLimitError,
                      "ImageMagick has no room for %ux%u pixels; read a region with "
                      "[WxH+X+Y], or a smaller picture with [WxH] or -define hic:level=N",
                      width, height);
}

typedef struct reduced_reading {
    coder_context *context;
    const sample_converter *converter;
    uint32_t band_count;
    pixel_row row;
} reduced_reading;

static bool store_means(void *user, uint32_t y, const double *means, const double *coverage) {
    reduced_reading *job = user;
    Image *image = job->context->image;
    converter_convert_means(job->converter, job->band_count, means, coverage, &job->row);
    return row_store(job->context, image, y, &job->row) &&
           coder_progress(job->context, "Load/Image", y + 1, image->rows);
}

static bool read_reduced(coder_context *context, hic_reader *reader, const coder_view *view,
                         const sample_converter *converter) {
    const coder_rendering *rendering = converter->rendering;
    reduced_reading job = {context, converter, rendering->band_count, {0}};
    /* The coverage has the file's own alpha in it. */
    if (job.band_count > rendering->colour_count &&
        hic_image_role(hic_reader_image(reader), rendering->bands[job.band_count - 1]) ==
            HIC_ROLE_ALPHA)
        job.band_count--;
    HIC_STRUCT(hic_reduce_request, request);
    request.window = view->window;
    request.width = view->reduced_width;
    request.height = view->reduced_height;
    request.bands = rendering->bands;
    request.band_count = job.band_count;
    request.ignores_palette = !converter->palette;
    request.row = store_means;
    request.user = &job;
    const bool is_read =
        make_room(context, request.width, request.height) && row_init(context, &job.row) &&
        coder_check(context, hic_reader_read_reduced(reader, &request, &context->error));
    row_free(&job.row);
    return is_read;
}

static bool read_pixels(coder_context *context, hic_reader *reader, const coder_view *view,
                        sample_converter *converter) {
    const hic_window window = view->window;
    if (view->reduced_width)
        return read_reduced(context, reader, view, converter);
    if (!make_room(context, window.width, window.height))
        return false;
    const coder_rendering *rendering = converter->rendering;
    const uint32_t span = view->level_info.tile_span;
    const size_t pixel_count = (size_t)window.width * (span < window.height ? span : window.height);
    const size_t pixel_nbytes = rendering->band_count * hic_sample_nbytes(rendering->type);
    sample_strip strip = {.samples = coder_allocate(context, pixel_count, pixel_nbytes)};
    if (rendering->mask_count)
        strip.masks = coder_allocate(context, pixel_count, rendering->mask_count);
    pixel_row row = {0};
    const bool is_read = strip.samples && (strip.masks || !rendering->mask_count) &&
                         row_init(context, &row) &&
                         read_strips(context, reader, view, converter, &strip, &row);
    row_free(&row);
    free(strip.samples);
    free(strip.masks);
    return is_read;
}

/* A region keeps its position on the canvas, as after -crop. */
static void set_page(coder_context *context, const hic_image *source, const coder_view *view) {
    RectangleInfo *page = &context->image->page;
    if (context->info->page)
        return;
    if (view_is_resized(view))
        *page = (RectangleInfo){view->width, view->height, 0, 0};
    else
        *page = (RectangleInfo){view->level_info.width, view->level_info.height, view->window.x,
                                view->window.y};
    if (view_is_whole(view))
        attributes_read_page(source, page);
}

static bool resize(coder_context *context, const coder_view *view) {
    if (context->image->columns == view->width && context->image->rows == view->height)
        return true;
    Image *resized = host_resize(context->image, view->width, view->height, context->exception);
    if (!resized)
        return false;
    DestroyImage(context->image);
    context->image = resized;
    return true;
}

/* What -crop gives for a region outside the image: one transparent pixel, off the canvas. */
static bool make_missed_image(coder_context *context) {
    Image *image = context->image;
    image->page.x = image->page.y = -1;
    host_set_colour_alpha(&image->background_color, 0);
    host_set_has_alpha(image, true);
    return context->info->ping || SetImageBackgroundColor(image AND_EXCEPTION(context->exception));
}

/* Whether the image's channels are all of the file's bands, in order and at face value. */
static bool shows_the_samples(const hic_image *source, const coder_view *view,
                              const coder_rendering *rendering) {
    for (uint32_t slot = 0; slot < rendering->band_count; slot++)
        if (rendering->bands[slot] != slot || rendering->shown[slot].black != 0)
            return false;
    return rendering->band_count == hic_image_band_count(source) && !rendering->is_stretched &&
           !rendering->is_premultiplied && !view_is_resized(view);
}

static hic_pixel_grid pixel_grid_of(const coder_view *view) {
    hic_pixel_grid grid = host_level_grid(view->level, view->window);
    grid.pixel_width *= view->window.width / (double)view->width;
    grid.pixel_height *= view->window.height / (double)view->height;
    return grid;
}

static void protect_original(coder_context *context, const hic_image *source,
                             const coder_view *view, const coder_rendering *rendering) {
    const uint32_t count = hic_image_band_count(source);
    char kept[96] = "";
    if (rendering_loses_samples(context, source, rendering))
        FormatLocaleString(kept, sizeof kept, "a picture of the source's %u band%s of %s", count,
                           count == 1 ? "" : "s", hic_sample_type_name(rendering->type));
    else if (view->is_by_size_setting)
        FormatLocaleString(kept, sizeof kept, "the overview of %zux%zu that -size chose",
                           view->width, view->height);
    if (kept[0])
        originals_protect(context, kept);
}

static bool read_view(coder_context *context, coder_input *input, const hic_image *source,
                      const coder_view *view, sample_converter *converter) {
    if (!set_channels(context, view, converter) || !attributes_read(context, input->reader))
        return false;
    if (context->info->ping) {
        context->image->columns = view->width;
        context->image->rows = view->height;
    } else if (!read_pixels(context, input->reader, view, converter)) {
        return false;
    }
    input_close_blob(input);
    context->image->magick_columns = hic_image_width(source);
    context->image->magick_rows = hic_image_height(source);
    const bool has_pixels = !context->info->ping && !context->info->stream;
    if (has_pixels && !resize(context, view))
        return false;
    set_page(context, source, view);
    if (view->is_outside)
        return make_missed_image(context);
    if (!has_pixels)
        return true;
    sidecars_warn_of_edits(context);
    protect_original(context, source, view, converter->rendering);
    return georeferencing_save(context, source, pixel_grid_of(view),
                               shows_the_samples(source, view, converter->rendering));
}

/* The full size has the source's own palette; only overviews use the blends in it. */
static bool describe_source(coder_context *context, const hic_reader *reader,
                            const coder_view *view, hic_image **source) {
    const hic_image *stored = hic_reader_image(reader);
    return coder_check(context,
                       hic_image_copy(stored, hic_image_width(stored), hic_image_height(stored),
                                      source, &context->error)) &&
           (view->level > 0 || view->reduced_width ||
            coder_check(context, hic_image_remove_blends(*source, &context->error)));
}

bool read_hic(coder_context *context) {
    coder_input input = {0};
    coder_view view;
    hic_image *source = NULL;
    coder_rendering rendering;
    sample_converter converter = {0};
    const bool is_read = defines_check_names(context) && input_open(context, &input) &&
                         view_choose(context, input.reader, &view) &&
                         describe_source(context, input.reader, &view, &source) &&
                         rendering_choose(context, input.reader, source, &rendering) &&
                         converter_init(context, source, &rendering, &converter) &&
                         read_view(context, &input, source, &view, &converter);
    converter_free(&converter);
    hic_image_free(source);
    input_close(&input);
    return is_read;
}
