/* Reads a file into an ImageMagick image. */
#include "attributes.h"
#include "coder.h"
#include "defines.h"
#include "input.h"
#include "origin.h"
#include "painter.h"
#include "sidecars.h"
#include "view.h"

#include <stdlib.h>

static bool fits_a_byte(uint16_t value) { return value % 257 == 0; }

/* A palette decides the depth, and adds its own transparency. */
static void describe_palette(Image *image, const hic_colour *palette, size_t count) {
    image->depth = 8;
    for (const hic_colour *colour = palette; colour < palette + count; colour++) {
        if (colour->alpha != UINT16_MAX)
            host_set_has_alpha(image, true);
        if (!fits_a_byte(colour->red) || !fits_a_byte(colour->green) ||
            !fits_a_byte(colour->blue) || !fits_a_byte(colour->alpha))
            image->depth = 16;
    }
}

static bool set_colormap(coder_job *job, const hic_colour *palette, size_t count) {
    Image *image = job->image;
    if (!AcquireImageColormap(image, count AND_EXCEPTION(job->exception)))
        return job_fail(job, ResourceLimitError, "cannot make a palette of %zu colours", count);
    for (size_t i = 0; i < count; i++) {
        image->colormap[i].red = to_quantum(palette[i].red);
        image->colormap[i].green = to_quantum(palette[i].green);
        image->colormap[i].blue = to_quantum(palette[i].blue);
        host_set_colour_alpha(&image->colormap[i], to_quantum(palette[i].alpha));
    }
    return true;
}

static bool describe_channels(coder_job *job, const row_painter *painter) {
    const coder_rendering *rendering = painter->rendering;
    Image *image = job->image;
    /* These calls make room for pixels, which a ping of a huge image must not do. */
    image->columns = image->rows = 1;
    image->depth = rendering->depth;
    host_set_has_alpha(image, rendering_has_alpha(rendering));
    if (!SetImageColorspace(image, rendering->colorspace AND_EXCEPTION(job->exception)))
        return false;
    if (!painter->palette)
        return true;
    describe_palette(image, painter->palette, rendering->palette_count);
    /* A colormap has no way to give two pixels of one entry different alphas. */
    if (rendering_has_alpha(rendering) || painter->value_count > MaxColormapSize)
        return true;
    const size_t count = rendering->palette_count;
    if (!set_colormap(job, painter->palette,
                      count > painter->value_count ? count : painter->value_count))
        return false;
    image->colors = count;
    return true;
}

static bool paint_strip(coder_job *job, row_painter *painter, const sample_strip *strip,
                        size_t first_row, pixel_row *row) {
    for (size_t y = 0; y < strip->height; y++) {
        painter_paint(painter, strip, y, row);
        /* Samples may point past the palette, as nodata often does; set_colormap left room. */
        if (job->image->colormap && painter->highest_index >= job->image->colors)
            job->image->colors = (size_t)painter->highest_index + 1;
        if (!row_store(job, job->image, first_row + y, row))
            return false;
    }
    return job_progress(job, "Load/Image", first_row + strip->height, job->image->rows) ||
           job_fail(job, MonitorError, "the read was cancelled");
}

/* Strips end where rows of tiles do, so that no tile is decoded twice. */
static bool read_strips(coder_job *job, hic_reader *reader, const coder_view *view,
                        row_painter *painter, sample_strip *strip, pixel_row *row) {
    HIC_STRUCT(hic_read_request, request);
    request.level = view->level;
    request.samples.data = strip->samples;
    request.masks.data = strip->masks;
    request.bands = painter->rendering->bands;
    request.band_count = painter->rendering->band_count;
    const uint32_t span = view->level_info.tile_span;
    for (uint32_t done = 0; done < view->window.height; done += request.window.height) {
        const uint32_t y = view->window.y + done, left = view->window.height - done;
        strip->height = span - y % span < left ? span - y % span : left;
        request.window =
            (hic_window){view->window.x, y, view->window.width, (uint32_t)strip->height};
        if (!job_check(job, hic_reader_read(reader, &request, &job->error)) ||
            !paint_strip(job, painter, strip, done, row))
            return false;
    }
    return true;
}

static bool read_pixels(coder_job *job, hic_reader *reader, const coder_view *view,
                        row_painter *painter) {
    const hic_window window = view->window;
    if (!SetImageExtent(job->image, window.width, window.height AND_EXCEPTION(job->exception)))
        return job_fail(job, ResourceLimitError,
                        "ImageMagick has no room for %ux%u pixels; read a region with "
                        "[WxH+X+Y], or a smaller picture with [WxH] or -define hic:level=N",
                        window.width, window.height);
    const coder_rendering *rendering = painter->rendering;
    const uint32_t span = view->level_info.tile_span;
    const size_t pixel_count = (size_t)window.width * (span < window.height ? span : window.height);
    const size_t pixel_nbytes = rendering->band_count * hic_sample_nbytes(rendering->type);
    sample_strip strip = {.samples = job_allocate(job, pixel_count, pixel_nbytes)};
    if (rendering->mask_count)
        strip.masks = job_allocate(job, pixel_count, rendering->mask_count);
    pixel_row row = {0};
    const bool is_read = strip.samples && (strip.masks || !rendering->mask_count) &&
                         row_init(job, &row) &&
                         read_strips(job, reader, view, painter, &strip, &row);
    row_free(&row);
    free(strip.samples);
    free(strip.masks);
    return is_read;
}

/* A region keeps its place on the canvas, as after -crop. */
static void place_on_canvas(coder_job *job, const hic_image *source, const coder_view *view) {
    RectangleInfo *page = &job->image->page;
    if (job->info->page)
        return;
    if (view_is_resized(view))
        *page = (RectangleInfo){view->width, view->height, 0, 0};
    else
        *page = (RectangleInfo){view->level_info.width, view->level_info.height, view->window.x,
                                view->window.y};
    if (view_is_whole(view))
        attributes_read_page(source, page);
}

static bool resize(coder_job *job, const coder_view *view) {
    Image *resized = host_resize(job->image, view->width, view->height, job->exception);
    if (!resized)
        return false;
    DestroyImage(job->image);
    job->image = resized;
    return true;
}

/* What -crop gives for a region outside the image: one transparent pixel, off the canvas. */
static bool make_missed_image(coder_job *job) {
    Image *image = job->image;
    image->page.x = image->page.y = -1;
    host_set_colour_alpha(&image->background_color, 0);
    host_set_has_alpha(image, true);
    return job->info->ping || SetImageBackgroundColor(image AND_EXCEPTION(job->exception));
}

static bool read_view(coder_job *job, coder_input *input, const coder_view *view,
                      row_painter *painter) {
    const hic_image *source = hic_reader_image(input->reader);
    if (!describe_channels(job, painter))
        return false;
    attributes_read(job, input->reader);
    if (job->info->ping) {
        job->image->columns = view->width;
        job->image->rows = view->height;
    } else if (!read_pixels(job, input->reader, view, painter)) {
        return false;
    }
    input_close_blob(input);
    job->image->magick_columns = hic_image_width(source);
    job->image->magick_rows = hic_image_height(source);
    const bool has_pixels = !job->info->ping && !job->info->stream;
    if (has_pixels && view_is_resized(view) && !resize(job, view))
        return false;
    place_on_canvas(job, source, view);
    if (view->is_outside)
        return make_missed_image(job);
    if (!has_pixels)
        return true;
    sidecars_warn_of_edits(job);
    rendering_note_losses(job, source, painter->rendering);
    return origin_remember(job, source, view, painter->rendering);
}

bool read_hic(coder_job *job) {
    coder_input input = {0};
    coder_view view;
    coder_rendering rendering;
    row_painter painter = {0};
    const bool is_read = defines_check_names(job) && input_open(job, &input) &&
                         view_choose(job, input.reader, &view) &&
                         rendering_choose(job, input.reader, &rendering) &&
                         painter_init(job, hic_reader_image(input.reader), &rendering, &painter) &&
                         read_view(job, &input, &view, &painter);
    painter_free(&painter);
    input_close(&input);
    return is_read;
}
