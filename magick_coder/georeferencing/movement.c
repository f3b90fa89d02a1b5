#include "georeferencing/movement.h"

#include <string.h>

bool movement_note(coder_context *context, image_as_read *as_read) {
    memset(as_read, 0, sizeof *as_read);
    as_read->page = context->image->page;
    as_read->blob_nbytes = GetBlobSize(context->image);
    return fingerprint_compute(context, &as_read->fingerprint) &&
           landmarks_note(context, &as_read->fingerprint, &as_read->landmarks);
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
static bool proves_unmoved(landmark_counts counts) {
    enum { ENOUGH_LANDMARKS = 4 };
    if (counts.lost_outermost > 0)
        return false;
    if (counts.identical == counts.visible)
        return counts.aligned > 0;
    return counts.aligned >= ENOUGH_LANDMARKS && 2 * counts.aligned >= counts.visible &&
           counts.aligned >= 8 * counts.misaligned;
}

/* Leaves `result` as it is where the picture may have moved. */
static bool compare_pixels(coder_context *context, const image_as_read *as_read, size_t left,
                           size_t top, bool is_cropped, movement *result) {
    landmark_counts counts;
    if (!landmarks_check(context, &as_read->landmarks, (int64_t)left, (int64_t)top, &counts))
        return false;
    const bool is_identical = counts.identical == counts.visible;
    if (!is_cropped && is_untouched(context->image) && is_identical) {
        *result = UNMOVED_AND_UNCHANGED;
        return true;
    }
    const bool is_rebuilt = is_cropped || !is_first_canvas(context->image, as_read);
    /* What was composed over the first canvas may be a moved copy of it. */
    if (is_rebuilt ? !proves_unmoved(counts) : counts.aligned < counts.misaligned)
        return true;
    /* Landmarks that a change has passed by cannot say whether it was a move. */
    bool is_changed_elsewhere = false;
    if (is_rebuilt && 2 * counts.identical >= counts.visible &&
        !fingerprint_compare(context, &as_read->fingerprint, left, top, &is_changed_elsewhere))
        return false;
    if (!is_changed_elsewhere)
        *result = counts.visible > 0 && is_identical ? UNMOVED_AND_UNCHANGED : UNMOVED;
    return true;
}

static bool lies_within(double start, size_t length, size_t limit) {
    return start >= 0 && start + (double)length <= (double)limit;
}

bool movement_check(coder_context *context, const image_as_read *as_read, bool is_keep_requested,
                    hic_pixel_grid *grid, movement *result) {
    const Image *image = context->image;
    const size_t width = as_read->fingerprint.width, height = as_read->fingerprint.height;
    const bool is_cropped = image->columns != width || image->rows != height;
    *grid = (hic_pixel_grid){0, 0, 1, 1};
    *result = MAY_HAVE_MOVED;
    if (is_cropped) {
        grid->column = (double)image->page.x - (double)as_read->page.x;
        grid->row = (double)image->page.y - (double)as_read->page.y;
        if (image->page.width != as_read->page.width ||
            image->page.height != as_read->page.height ||
            !lies_within(grid->column, image->columns, width) ||
            !lies_within(grid->row, image->rows, height))
            return true;
    }
    if (is_keep_requested)
        *result = UNMOVED;
    return compare_pixels(context, as_read, (size_t)grid->column, (size_t)grid->row, is_cropped,
                          result);
}
