#include "read/view.h"

#include "support/defines.h"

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
    *view =
        (coder_view){level, info, {0, 0, info.width, info.height}, info.width, info.height, false};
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

/*
 * Levels are decimated, so thin lines break up in them. One level more than is
 * needed gives the resize filter something to average, and is read where it is cheap.
 */
static uint32_t level_to_resize(const hic_reader *reader, size_t width, size_t height) {
    enum { CHEAP_PIXEL_COUNT = 16 << 20 };
    const uint32_t level = level_covering(reader, width, height);
    const uint32_t finer = level_covering(reader, 2 * width, 2 * height);
    const hic_level_info info = level_info_of(reader, finer);
    const bool is_cheap = (uint64_t)info.width * info.height <= CHEAP_PIXEL_COUNT &&
                          info.width < GetMagickResourceLimit(WidthResource) &&
                          info.height < GetMagickResourceLimit(HeightResource);
    return is_cheap ? finer : level;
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
    if (!is_level_named)
        view_level(reader, level_to_resize(reader, size.width, size.height), view);
    view->width = size.width;
    view->height = size.height;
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
    view_level(reader, 0, view);
    if (level && !view_named_level(context, reader, level, view))
        return false;
    /* The `stream` command cuts its region out of whole rows. */
    const bool is_streamed = context->info->stream && !context->info->ping;
    if (context->info->extract)
        return is_streamed || view_extract(context, reader, level != NULL, view);
    RectangleInfo size = {0};
    if (!level && context->info->size)
        ParseAbsoluteGeometry(context->info->size, &size);
    if (size.width || size.height)
        view_level(reader, level_covering(reader, size.width, size.height), view);
    return true;
}
