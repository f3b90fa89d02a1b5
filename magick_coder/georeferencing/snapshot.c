#include "georeferencing/snapshot.h"

#include "host_common/byte_buffer.h"
#include "libhic/base/platform/threads.h"
#include "support/pixel_row.h"

#include <stdlib.h>

#define ARTIFACT "hic-origin"

/* Nothing tells a coder that an image is gone, so older snapshots give way beyond this size. */
enum { BUDGET_NBYTES = 256 << 20, METADATA_NBYTES = 16 << 10 };

typedef struct stored_snapshot {
    struct stored_snapshot *older;
    unsigned long long number;
    image_snapshot snapshot;
    host_buffer luma; /* as a HIC file */
} stored_snapshot;

static hic_mutex lock = HIC_MUTEX_INIT;
static stored_snapshot *newest;

static void free_from(stored_snapshot **link) {
    for (stored_snapshot *stored; (stored = *link); free(stored)) {
        *link = stored->older;
        hic_image_free(stored->snapshot.metadata);
        free(stored->luma.data);
    }
}

void snapshots_free(void) { free_from(&newest); }

static bool append_to_buffer(void *buffer, const void *data, size_t nbytes) {
    host_append(buffer, data, nbytes);
    return !((host_buffer *)buffer)->has_failed;
}

static bool write_luma(coder_context *context, hic_writer *writer) {
    const uint32_t width = (uint32_t)context->image->columns, step = hic_writer_tile_size(writer);
    const uint32_t height = (uint32_t)context->image->rows;
    HIC_STRUCT(hic_write_request, request);
    uint16_t *luma = request.samples.data = coder_allocate(context, width, step * sizeof *luma);
    bool is_written = luma != NULL;
    for (uint32_t y = 0; is_written && y < height; y += step) {
        request.window = (hic_window){0, y, width, step < height - y ? step : height - y};
        is_written = load_luma(context, y, request.window.height, luma) &&
                     coder_check(context, hic_writer_write(writer, &request, &context->error));
    }
    free(luma);
    return is_written && coder_check(context, hic_writer_finish(writer, &context->error));
}

static bool compress_luma(coder_context *context, host_buffer *file) {
    hic_image *plane = NULL;
    hic_options *options = NULL;
    hic_writer *writer = NULL;
    hic_error *error = &context->error;
    char threads[12];
    (void)snprintf(threads, sizeof threads, "%u", coder_thread_count());
    const bool is_compressed =
        coder_check(context, hic_image_new(context->image->columns, context->image->rows, 1,
                                           HIC_UINT16, &plane, error)) &&
        coder_check(context, hic_options_new(&options, error)) &&
        coder_check(context, hic_options_set(options, "NUM_THREADS", threads, error)) &&
        coder_check(context,
                    hic_writer_create(plane,
                                      &(hic_writer_settings){sizeof(hic_writer_settings), options,
                                                             NULL, append_to_buffer, .user = file},
                                      &writer, error)) &&
        write_luma(context, writer);
    hic_writer_free(writer);
    hic_options_free(options);
    hic_image_free(plane);
    return is_compressed;
}

bool snapshot_take(coder_context *context, image_snapshot snapshot, bool needs_pixels) {
    stored_snapshot *stored = coder_allocate(context, 1, sizeof *stored);
    if (!stored) {
        hic_image_free(snapshot.metadata);
        return false;
    }
    stored->snapshot = snapshot;
    if (needs_pixels && !compress_luma(context, &stored->luma)) {
        free_from(&stored);
        return false;
    }
    char text[24];
    hic_mutex_lock(&lock);
    stored->number = newest ? newest->number + 1 : 1;
    (void)snprintf(text, sizeof text, "%llu", stored->number);
    stored->older = newest;
    newest = stored;
    for (size_t nbytes = 0; stored->older; stored = stored->older)
        if ((nbytes += stored->older->luma.nbytes + METADATA_NBYTES) > BUDGET_NBYTES)
            break;
    free_from(&stored->older);
    hic_mutex_unlock(&lock);
    return SetImageArtifact(context->image, ARTIFACT, text) ||
           coder_fail(context, ResourceLimitError, "out of memory");
}

/* The lock must be held. */
static const stored_snapshot *find_stored(const Image *image) {
    const char *text = GetImageArtifact(image, ARTIFACT);
    const unsigned long long number = text ? strtoull(text, NULL, 10) : 0;
    const stored_snapshot *stored = text ? newest : NULL;
    while (stored && stored->number != number)
        stored = stored->older;
    return stored;
}

bool snapshot_find(coder_context *context, image_snapshot *snapshot) {
    hic_status status = HIC_OK;
    hic_mutex_lock(&lock);
    const stored_snapshot *stored = find_stored(context->image);
    *snapshot = stored ? stored->snapshot : (image_snapshot){0};
    const hic_image *kept = snapshot->metadata;
    if (kept)
        status = hic_image_copy(kept, hic_image_width(kept), hic_image_height(kept),
                                &snapshot->metadata, &context->error);
    hic_mutex_unlock(&lock);
    if (!kept && GetImageArtifact(context->image, ARTIFACT))
        coder_note_loss(context, "the source's georeferencing and metadata are dropped, because "
                                 "too much has been read since");
    return coder_check(context, status);
}

bool snapshot_read_luma(coder_context *context, hic_window window, uint16_t *luma) {
    HIC_STRUCT(hic_reader_settings, settings);
    HIC_STRUCT(hic_read_request, request);
    request.window = window;
    request.samples.data = luma;
    hic_reader *reader = NULL;
    hic_mutex_lock(&lock);
    const stored_snapshot *stored = find_stored(context->image);
    settings.data = stored ? stored->luma.data : NULL;
    settings.file_nbytes = stored ? stored->luma.nbytes : 0;
    settings.thread_count = coder_thread_count();
    const bool is_read = settings.data && hic_reader_open(&settings, &reader, NULL) == HIC_OK &&
                         hic_reader_read(reader, &request, NULL) == HIC_OK;
    hic_reader_close(reader);
    hic_mutex_unlock(&lock);
    return is_read;
}
