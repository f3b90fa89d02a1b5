#include "read/view.h"

#include "read/rendering.h"
#include "support/defines.h"

#include <string.h>

static uint32_t level_count(const hic_reader *reader) {
    HIC_STRUCT(hic_file_info, file);
    hic_reader_info(reader, &file);
    return file.level_count;
}

/* `level` must exist. */
static hic_level_info level_info_of(const hic_reader *reader, uint32_t level) {
    HIC_STRUCT(hic_level_info, info);
    (void)hic_reader_level(reader, level, &info, NULL);
    return info;
}

static void view_level(const hic_reader *reader, uint32_t level, coder_view *view) {
    const hic_level_info info = level_info_of(reader, level);
    *view = (coder_view){.level = level,
                         .level_info = info,
                         .window = {0, 0, info.width, info.height},
                         .width = info.width,
                         .height = info.height};
}

static bool view_named_level(coder_context *context, const hic_reader *reader, const char *text,
                             coder_view *view) {
    const uint32_t last = level_count(reader) - 1;
    double level;
    if (!parse_numbers(text, &level, 1) || level < 0 || level > last || level != (uint32_t)level)
        return coder_fail(context, OptionError,
                          "hic:level is \"%s\", but this file has levels 0 to %u", text, last);
    view_level(reader, (uint32_t)level, view);
    return true;
}

/* The coarsest level that has at least this size, or else level 0. */
static uint32_t level_covering(const hic_reader *reader, size_t width, size_t height) {
    uint32_t level = level_count(reader) - 1;
    for (; level > 0; level--) {
        const hic_level_info info = level_info_of(reader, level);
        if (info.width >= width && info.height >= height)
            break;
    }
    return level;
}

static bool view_named_size(coder_context *context, const hic_reader *reader, const char *text,
                            coder_view *view) {
    RectangleInfo size = {0};
    if (text[strspn(text, "0123456789xX")] == '\0')
        ParseAbsoluteGeometry(text, &size);
    if (!size.width && !size.height)
        return coder_fail(context, OptionError, "hic:size is \"%s\", but takes a size, as 800x600",
                          text);
    view_level(reader, level_covering(reader, size.width, size.height), view);
    return true;
}

static bool has_nodata_at_face_value(const hic_image *source) {
    hic_nodata nodata;
    for (uint32_t band = 0; band < hic_image_band_count(source); band++)
        if (hic_image_nodata(source, band, &nodata))
            return is_picture_type(hic_image_sample_type(source));
    return false;
}

/*
 * Means at twice the size leave the last step to ImageMagick's filter, where that is cheap.
 * But it would take nodata for a value, unless that is transparent.
 */
static void choose_reduction(const hic_image *source, coder_view *view) {
    enum { CHEAP_PIXEL_COUNT = 16 << 20 };
    const bool is_cheap = (uint64_t)view->width * view->height <= CHEAP_PIXEL_COUNT / 4 &&
                          2 * view->width < GetMagickResourceLimit(WidthResource) &&
                          2 * view->height < GetMagickResourceLimit(HeightResource);
    const size_t factor = is_cheap && !has_nodata_at_face_value(source) ? 2 : 1;
    const size_t width = factor * view->width, height = factor * view->height;
    if (width >= view->window.width && height >= view->window.height)
        return;
    view->reduced_width = width < view->window.width ? (uint32_t)width : view->window.width;
    view->reduced_height = height < view->window.height ? (uint32_t)height : view->window.height;
}

/* -filter point asks for no new colours, which only these levels promise. */
static uint32_t level_to_sample(const hic_reader *reader, size_t width, size_t height) {
    HIC_STRUCT(hic_file_info, file);
    hic_reader_info(reader, &file);
    const bool is_sampled =
        strcmp(file.resampling, "NEAREST") == 0 || strcmp(file.resampling, "MODE") == 0;
    return is_sampled ? level_covering(reader, width, height) : 0;
}

/* Cuts `length` pixels from `start` down to those within 0..limit; 0 means all of them. */
static bool clip(ssize_t start, size_t length, uint32_t limit, uint32_t *first, uint32_t *count) {
    const double end = (double)start + (double)(length ? length : limit);
    if (start >= (ssize_t)limit || end <= 0)
        return false;
    *first = start > 0 ? (uint32_t)start : 0;
    *count = (end < limit ? (uint32_t)end : limit) - *first;
    return true;
}

static void view_region(RectangleInfo region, coder_view *view) {
    const uint32_t width = view->level_info.width, height = view->level_info.height;
    view->is_outside =
        !clip(region.x, region.width, width, &view->window.x, &view->window.width) ||
        !clip(region.y, region.height, height, &view->window.y, &view->window.height);
    if (view->is_outside)
        view->window = (hic_window){0, 0, 1, 1};
    view->width = view->window.width;
    view->height = view->window.height;
}

static bool view_thumbnail(coder_context *context, const hic_reader *reader, bool is_level_named,
                           coder_view *view) {
    RectangleInfo size = {.width = view->width, .height = view->height};
    ParseMetaGeometry(context->info->extract, &size.x, &size.y, &size.width, &size.height);
    size.width = size.width ? size.width : 1;
    size.height = size.height ? size.height : 1;
    if (size.width > HIC_MAX_SIDE || size.height > HIC_MAX_SIDE)
        return coder_fail(context, OptionError, "the size %s is too large", context->info->extract);
    const bool is_sampled = context->image->filter == PointFilter;
    if (!is_level_named && is_sampled)
        view_level(reader, level_to_sample(reader, size.width, size.height), view);
    view->width = size.width;
    view->height = size.height;
    if (!is_level_named && !is_sampled)
        choose_reduction(hic_reader_image(reader), view);
    return true;
}

static bool view_extract(coder_context *context, const hic_reader *reader, bool is_level_named,
                         coder_view *view) {
    RectangleInfo region = {0};
    const bool has_offset =
        ParseAbsoluteGeometry(context->info->extract, &region) & (XValue | YValue);
    if (has_offset)
        view_region(region, view);
    else if (!view_thumbnail(context, reader, is_level_named, view))
        return false;
    if (view->is_outside)
        coder_report(context, OptionWarning, "the region %s lies outside the image of %ux%u",
                     context->info->extract, view->level_info.width, view->level_info.height);
    /* ReadImage would crop or resize once more. The settings are its own copy for this read. */
    CloneString(&((ImageInfo *)context->info)->extract, NULL);
    return true;
}

bool view_choose(coder_context *context, const hic_reader *reader, coder_view *view) {
    const char *level = defines_find(context, DEFINE_LEVEL);
    const char *named_size = defines_find(context, DEFINE_SIZE);
    view_level(reader, 0, view);
    if (level ? !view_named_level(context, reader, level, view)
              : named_size && !view_named_size(context, reader, named_size, view))
        return false;
    /* The `stream` command cuts its region out of whole rows. */
    const bool is_streamed = context->info->stream && !context->info->ping;
    if (context->info->extract)
        return is_streamed || view_extract(context, reader, level || named_size, view);
    RectangleInfo size = {0};
    if (!level && !named_size && context->info->size)
        ParseAbsoluteGeometry(context->info->size, &size);
    if (!size.width && !size.height)
        return true;
    view_level(reader, level_covering(reader, size.width, size.height), view);
    view->is_by_size_setting = view->level > 0;
    if (view->is_by_size_setting)
        coder_report(context, OptionWarning,
                     "-size %s makes this read an overview of %zux%zu; put +size before the file "
                     "to read it whole, or use -define hic:size where that is meant",
                     context->info->size, view->width, view->height);
    return true;
}
