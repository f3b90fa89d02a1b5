/*
 * The record is a HIC file of one pixel, in base64, in an artifact: ImageMagick
 * hands artifacts on from image to image, but writes them into no other format.
 */
#include "georeferencing/georeferencing.h"

#include "georeferencing/movement.h"
#include "metadata/copied_metadata.h"
#include "support/defines.h"

#include <stdlib.h>
#include <string.h>

#define ARTIFACT "hic-origin"
/* The record's item that holds an image_as_read. It never leaves the process. */
#define KEY_AS_READ "image_as_read"

typedef struct memory_file {
    unsigned char *data;
    size_t nbytes;
} memory_file;

/* ---- Saving ---- */

static bool append_to_memory(void *user, const void *data, size_t nbytes) {
    memory_file *file = user;
    unsigned char *grown = realloc(file->data, file->nbytes + nbytes + 1);
    if (!grown)
        return false;
    memcpy(grown + file->nbytes, data, nbytes);
    *file = (memory_file){grown, file->nbytes + nbytes};
    return true;
}

static bool attach_record(coder_context *context, const hic_image *record) {
    memory_file file = {0};
    hic_options *options = NULL;
    hic_writer *writer = NULL;
    HIC_STRUCT(hic_writer_settings, settings);
    bool is_attached = coder_check(context, hic_options_new(&options, &context->error));
    settings.options = options;
    settings.write = append_to_memory;
    settings.user = &file;
    is_attached =
        is_attached &&
        coder_check(context, hic_options_set(options, "NUM_THREADS", "1", &context->error)) &&
        coder_check(context, hic_writer_create(record, &settings, &writer, &context->error)) &&
        coder_check(context, hic_writer_finish(writer, &context->error));
    size_t length;
    char *text = is_attached ? Base64Encode(file.data, file.nbytes, &length) : NULL;
    if (is_attached && !(text && SetImageArtifact(context->image, ARTIFACT, text)))
        is_attached = coder_fail(context, ResourceLimitError, "out of memory");
    RelinquishMagickMemory(text);
    free(file.data);
    hic_writer_free(writer);
    hic_options_free(options);
    return is_attached;
}

static bool fill_record(coder_context *context, const hic_image *source, hic_pixel_grid grid,
                        bool keeps_band_metadata, hic_image *record) {
    image_as_read as_read;
    return movement_note(context, &as_read) &&
           coder_check(context, hic_image_set_item(record, HIC_WHOLE_IMAGE, HIC_DOMAIN, KEY_AS_READ,
                                                   &as_read, sizeof as_read, &context->error)) &&
           coder_check(context, copy_georeferencing(source, grid, record, &context->error)) &&
           (!keeps_band_metadata ||
            (coder_check(context, copy_palette_and_bits(source, record, &context->error)) &&
             coder_check(context, copy_band_metadata(source, record, &context->error))));
}

bool georeferencing_save(coder_context *context, const hic_image *source, hic_pixel_grid grid,
                         uint32_t band_count, bool keeps_band_metadata) {
    if (!has_metadata_to_copy(source))
        return true;
    hic_image *record = NULL;
    const bool is_saved =
        coder_check(context, hic_image_new(1, 1, band_count, hic_image_sample_type(source), &record,
                                           &context->error)) &&
        fill_record(context, source, grid, keeps_band_metadata, record) &&
        attach_record(context, record);
    hic_image_free(record);
    return is_saved;
}

/* ---- Restoring ---- */

static bool restore_record(coder_context *context, const hic_image *record, bool is_keep_requested,
                           hic_image *target) {
    const hic_item *item = hic_image_find_item(record, HIC_WHOLE_IMAGE, HIC_DOMAIN, KEY_AS_READ);
    image_as_read as_read;
    if (!item || item->value_nbytes != sizeof as_read)
        return true;
    memcpy(&as_read, item->value, sizeof as_read);
    hic_pixel_grid grid;
    movement result = MAY_HAVE_MOVED;
    if (as_read.landmarks.count <= MAX_LANDMARKS &&
        !movement_check(context, &as_read, is_keep_requested, &grid, &result))
        return false;
    if (result == MAY_HAVE_MOVED) {
        if (is_georeferenced(record))
            coder_report(context, CoderWarning,
                         "the georeferencing is dropped, because the picture may have moved; "
                         "if it has not, use -define hic:georeferencing=keep; to crop or "
                         "resize, read with [WxH+X+Y] or [WxH]");
        return true;
    }
    const bool keeps_band_metadata =
        result == UNMOVED_AND_UNCHANGED && has_same_palette_and_bits(record, target);
    return coder_check(context, copy_georeferencing(record, grid, target, &context->error)) &&
           (!keeps_band_metadata ||
            coder_check(context, copy_band_metadata(record, target, &context->error)));
}

bool georeferencing_restore(coder_context *context, hic_image *target) {
    const char *mode = defines_find(context, DEFINE_GEOREFERENCING);
    const bool is_keep_requested = mode && LocaleCompare(mode, "keep") == 0;
    if (mode && !is_keep_requested && LocaleCompare(mode, "auto") != 0)
        return coder_fail(context, OptionError,
                          "hic:georeferencing is \"%s\", but takes auto or keep", mode);
    const char *text = GetImageArtifact(context->image, ARTIFACT);
    if (!text)
        return true;
    memory_file file = {0};
    file.data = Base64Decode(text, &file.nbytes);
    HIC_STRUCT(hic_reader_settings, settings);
    settings.path = "the " ARTIFACT " artifact";
    settings.data = file.data ? (const void *)file.data : "";
    settings.file_nbytes = file.data ? file.nbytes : 0;
    settings.thread_count = 1;
    hic_reader *reader = NULL;
    const bool is_restored =
        coder_check(context, hic_reader_open(&settings, &reader, &context->error)) &&
        restore_record(context, hic_reader_image(reader), is_keep_requested, target);
    hic_reader_close(reader);
    RelinquishMagickMemory(file.data);
    return is_restored;
}
