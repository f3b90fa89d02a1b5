/*
 * The record is a HIC file of one pixel, in base64, in an artifact: ImageMagick
 * hands artifacts on from image to image, but writes them into no other format.
 */
#include "origin.h"

#include "defines.h"
#include "heritage.h"
#include "landmarks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ARTIFACT "hic-origin"
/* The record's item that holds an image_as_read. It never leaves the process. */
#define KEY_AS_READ "image_as_read"

typedef struct image_as_read {
    RectangleInfo page;
    MagickSizeType blob_nbytes;
    pixel_census census;
    landmark_set landmarks;
} image_as_read;

typedef struct memory_file {
    unsigned char *data;
    size_t nbytes;
} memory_file;

/* ---- Remembering ---- */

static bool append_to_memory(void *user, const void *data, size_t nbytes) {
    memory_file *file = user;
    unsigned char *grown = realloc(file->data, file->nbytes + nbytes + 1);
    if (!grown)
        return false;
    memcpy(grown + file->nbytes, data, nbytes);
    *file = (memory_file){grown, file->nbytes + nbytes};
    return true;
}

static bool attach_record(coder_job *job, const hic_image *record) {
    memory_file file = {0};
    hic_options *options = NULL;
    hic_writer *writer = NULL;
    HIC_STRUCT(hic_writer_settings, settings);
    bool is_attached = job_check(job, hic_options_new(&options, &job->error));
    settings.options = options;
    settings.write = append_to_memory;
    settings.user = &file;
    is_attached = is_attached &&
                  job_check(job, hic_options_set(options, "NUM_THREADS", "1", &job->error)) &&
                  job_check(job, hic_writer_create(record, &settings, &writer, &job->error)) &&
                  job_check(job, hic_writer_finish(writer, &job->error));
    size_t length;
    char *text = is_attached ? Base64Encode(file.data, file.nbytes, &length) : NULL;
    if (is_attached && !(text && SetImageArtifact(job->image, ARTIFACT, text)))
        is_attached = job_fail(job, ResourceLimitError, "out of memory");
    RelinquishMagickMemory(text);
    free(file.data);
    hic_writer_free(writer);
    hic_options_free(options);
    return is_attached;
}

/* Whether the image's channels are all of the file's bands, in order and at face value. */
static bool shows_the_samples(const hic_image *source, const coder_view *view,
                              const coder_rendering *rendering) {
    for (uint32_t place = 0; place < rendering->band_count; place++)
        if (rendering->bands[place] != place || rendering->shown[place].black != 0)
            return false;
    return rendering->band_count == hic_image_band_count(source) && !rendering->is_stretched &&
           !rendering->is_premultiplied && !view_is_resized(view);
}

static placement placement_of(const coder_view *view) {
    const double step = ldexp(1, (int)view->level);
    return (placement){step * view->window.x, step * view->window.y,
                       step * view->window.width / (double)view->width,
                       step * view->window.height / (double)view->height};
}

static bool fill_record(coder_job *job, const hic_image *source, const coder_view *view,
                        bool keeps_meaning, hic_image *record) {
    image_as_read as_read;
    memset(&as_read, 0, sizeof as_read);
    as_read.page = job->image->page;
    as_read.blob_nbytes = GetBlobSize(job->image);
    return census_take(job, &as_read.census) &&
           landmarks_note(job, &as_read.census, &as_read.landmarks) &&
           job_check(job, hic_image_set_item(record, HIC_WHOLE_IMAGE, HIC_DOMAIN, KEY_AS_READ,
                                             &as_read, sizeof as_read, &job->error)) &&
           job_check(job, inherit_place(source, placement_of(view), record, &job->error)) &&
           (!keeps_meaning || (job_check(job, inherit_coding(source, record, &job->error)) &&
                               job_check(job, inherit_meaning(source, record, &job->error))));
}

bool origin_remember(coder_job *job, const hic_image *source, const coder_view *view,
                     const coder_rendering *rendering) {
    if (!has_heritage(source))
        return true;
    hic_image *record = NULL;
    const bool is_remembered =
        job_check(job, hic_image_new(1, 1, rendering->band_count, rendering->type, &record,
                                     &job->error)) &&
        fill_record(job, source, view, shows_the_samples(source, view, rendering), record) &&
        attach_record(job, record);
    hic_image_free(record);
    return is_remembered;
}

/* ---- Restoring ---- */

static bool read_from_memory(void *user, const hic_range *ranges, size_t count) {
    const memory_file *file = user;
    for (size_t i = 0; i < count; i++)
        memcpy(ranges[i].data, file->data + ranges[i].offset, ranges[i].nbytes);
    return true;
}

/*
 * Whatever moves pixels makes a new image, which has no blob. So an image that
 * still has the file's has only been recoloured, drawn on or composed over.
 * The magick command and MagickWand write a clone, so there this is never known.
 */
static bool is_first_canvas(const Image *image, const image_as_read *as_read) {
    return as_read->blob_nbytes > 0 && GetBlobSize(image) == as_read->blob_nbytes;
}

/* Reading an image back from `mpr:` clears its taint, whatever was done to it before. */
static bool is_untouched(const Image *image) {
    return !image->taint && LocaleNCompare(image->magick_filename, "mpr", 3) != 0;
}

/* For a new image. Some landmarks are lost to any filter, and a few could match by chance. */
static bool proves_the_place(landmark_tally tally) {
    enum { ENOUGH_LANDMARKS = 4 };
    if (tally.lost_outposts > 0)
        return false;
    if (tally.identical == tally.visible)
        return tally.in_place > 0;
    return tally.in_place >= ENOUGH_LANDMARKS && 2 * tally.in_place >= tally.visible &&
           tally.in_place >= 8 * tally.out_of_place;
}

typedef enum verdict { MAY_HAVE_MOVED, SAME_PLACE, SAME_PLACE_AND_VALUES } verdict;

/* Leaves `result` as it is where the picture may have moved. */
static bool judge(coder_job *job, const image_as_read *as_read, size_t left, size_t top,
                  bool is_cropped, verdict *result) {
    landmark_tally tally;
    if (!landmarks_check(job, &as_read->landmarks, (int64_t)left, (int64_t)top, &tally))
        return false;
    const bool is_identical = tally.identical == tally.visible;
    if (!is_cropped && is_untouched(job->image) && is_identical) {
        *result = SAME_PLACE_AND_VALUES;
        return true;
    }
    const bool is_rebuilt = is_cropped || !is_first_canvas(job->image, as_read);
    /* What was composed over the first canvas may be a moved copy of it. */
    if (is_rebuilt ? !proves_the_place(tally) : tally.in_place < tally.out_of_place)
        return true;
    /* Landmarks that a change has passed by cannot say whether it was a move. */
    bool is_changed_elsewhere = false;
    if (is_rebuilt && 2 * tally.identical >= tally.visible &&
        !census_compare(job, &as_read->census, left, top, &is_changed_elsewhere))
        return false;
    if (!is_changed_elsewhere)
        *result = tally.visible > 0 && is_identical ? SAME_PLACE_AND_VALUES : SAME_PLACE;
    return true;
}

static bool lies_within(double start, size_t length, size_t limit) {
    return start >= 0 && start + (double)length <= (double)limit;
}

/*
 * An image of another size is followed only where its page says that it was cropped.
 * With `is_vouched_for`, the user says that nothing else has moved.
 */
static bool locate(coder_job *job, const image_as_read *as_read, bool is_vouched_for,
                   placement *place, verdict *result) {
    const Image *image = job->image;
    const size_t width = as_read->census.width, height = as_read->census.height;
    const bool is_cropped = image->columns != width || image->rows != height;
    *place = (placement){0, 0, 1, 1};
    *result = MAY_HAVE_MOVED;
    if (is_cropped) {
        place->left = (double)image->page.x - (double)as_read->page.x;
        place->top = (double)image->page.y - (double)as_read->page.y;
        if (image->page.width != as_read->page.width ||
            image->page.height != as_read->page.height ||
            !lies_within(place->left, image->columns, width) ||
            !lies_within(place->top, image->rows, height))
            return true;
    }
    if (is_vouched_for)
        *result = SAME_PLACE;
    return judge(job, as_read, (size_t)place->left, (size_t)place->top, is_cropped, result);
}

static bool restore_record(coder_job *job, const hic_image *record, bool is_vouched_for,
                           hic_image *target) {
    const hic_item *item = hic_image_find_item(record, HIC_WHOLE_IMAGE, HIC_DOMAIN, KEY_AS_READ);
    image_as_read as_read;
    if (!item || item->value_nbytes != sizeof as_read)
        return true;
    memcpy(&as_read, item->value, sizeof as_read);
    placement place;
    verdict result = MAY_HAVE_MOVED;
    if (as_read.landmarks.count <= MAX_LANDMARKS &&
        !locate(job, &as_read, is_vouched_for, &place, &result))
        return false;
    if (result == MAY_HAVE_MOVED) {
        if (is_georeferenced(record))
            job_report(job, CoderWarning,
                       "the georeferencing is dropped, because the picture may have moved; "
                       "if it has not, use -define hic:georeferencing=keep; to crop or "
                       "resize, read with [WxH+X+Y] or [WxH]");
        return true;
    }
    const bool keeps_meaning = result == SAME_PLACE_AND_VALUES && has_same_coding(record, target);
    return job_check(job, inherit_place(record, place, target, &job->error)) &&
           (!keeps_meaning || job_check(job, inherit_meaning(record, target, &job->error)));
}

bool origin_restore(coder_job *job, hic_image *target) {
    const char *wish = defines_find(job, DEFINE_GEOREFERENCING);
    const bool is_vouched_for = wish && LocaleCompare(wish, "keep") == 0;
    if (wish && !is_vouched_for && LocaleCompare(wish, "auto") != 0)
        return job_fail(job, OptionError, "hic:georeferencing is \"%s\", but takes auto or keep",
                        wish);
    const char *text = GetImageArtifact(job->image, ARTIFACT);
    if (!text)
        return true;
    memory_file file = {0};
    file.data = Base64Decode(text, &file.nbytes);
    HIC_STRUCT(hic_reader_settings, settings);
    settings.path = "the " ARTIFACT " artifact";
    settings.read = read_from_memory;
    settings.user = &file;
    settings.file_nbytes = file.data ? file.nbytes : 0;
    settings.thread_count = 1;
    hic_reader *reader = NULL;
    const bool is_restored = job_check(job, hic_reader_open(&settings, &reader, &job->error)) &&
                             restore_record(job, hic_reader_image(reader), is_vouched_for, target);
    hic_reader_close(reader);
    RelinquishMagickMemory(file.data);
    return is_restored;
}
