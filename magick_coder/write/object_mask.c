#include "write/object_mask.h"

#include <stdlib.h>

/* Fresh settings, because the caller's size, format and defines are meant for another file. */
static ImageInfo *settings_for(const char *name) {
    ImageInfo *info = AcquireImageInfo();
    CopyMagickString(info->filename, name, MaxTextExtent);
    return info;
}

Image *object_mask_read(coder_context *context, const char *name) {
    ImageInfo *info = settings_for(name);
    ExceptionInfo *cause = AcquireExceptionInfo();
    Image *mask = ReadImage(info, cause);
    const Image *image = context->image;
    bool is_usable = true;
    if (!mask || cause->severity >= ErrorException)
        is_usable = coder_fail(context, OptionError, "cannot read the object mask %s: %s", name,
                               cause->reason ? cause->reason : "it holds no image");
    else if (mask->columns != image->columns || mask->rows != image->rows)
        is_usable = coder_fail(context, OptionError,
                               "the object mask %s has the wrong size: %zux%zu, not %zux%zu", name,
                               mask->columns, mask->rows, image->columns, image->rows);
    else if (mask->colorspace == CMYKColorspace)
        is_usable =
            TransformImageColorspace(mask, sRGBColorspace AND_EXCEPTION(cause)) ||
            coder_fail(context, ImageError, "cannot convert the object mask %s to sRGB", name);
    DestroyExceptionInfo(cause);
    DestroyImageInfo(info);
    return is_usable ? mask : DestroyImageList(mask);
}

bool object_mask_load_row(coder_context *context, const Image *mask, size_t y, pixel_row *row,
                          uint8_t *object) {
    if (!row_load(context, mask, y, row))
        return false;
    uint16_t *const *channels = row->channels;
    for (size_t x = 0; x < row->width; x++)
        object[x] =
            (channels[RED][x] | channels[GREEN][x] | channels[BLUE][x]) && channels[ALPHA][x];
    return true;
}

static bool fill_mask(coder_context *context, hic_writer *writer, pixel_row *row, Image *mask) {
    uint8_t *object = coder_allocate(context, row->width, 1);
    bool is_filled = object != NULL;
    for (uint32_t y = 0; is_filled && y < mask->rows; y++) {
        const hic_window window = {0, y, (uint32_t)row->width, 1};
        const hic_buffer buffer = {.data = object};
        is_filled =
            coder_check(context, hic_writer_object_mask(writer, window, buffer, &context->error));
        for (size_t x = 0; x < row->width; x++) {
            for (size_t channel = RED; channel <= BLUE; channel++)
                row->channels[channel][x] = object[x] ? UINT16_MAX : 0;
            row->channels[ALPHA][x] = UINT16_MAX;
        }
        is_filled = is_filled && row_store(context, mask, y, row);
    }
    free(object);
    return is_filled;
}

bool object_mask_write(coder_context *context, hic_writer *writer, pixel_row *row,
                       const char *name) {
    ImageInfo *info = settings_for(name);
    Image *mask = AcquireImage(info AND_EXCEPTION(context->exception));
    mask->depth = 8;
    mask->scene = context->image->scene;
    mask->colorspace = GRAYColorspace;
    const bool is_written =
        SetImageExtent(mask, context->image->columns,
                       context->image->rows AND_EXCEPTION(context->exception)) &&
        fill_mask(context, writer, row, mask) &&
        WriteImage(info, mask AND_EXCEPTION(context->exception));
    host_collect_exception(context->exception, mask);
    DestroyImage(mask);
    DestroyImageInfo(info);
    return is_written ||
           coder_fail(context, OptionError, "cannot write the object mask to %s", name);
}
