#include "georeferencing/georeferencing.h"

#include "georeferencing/movement.h"
#include "georeferencing/snapshot.h"
#include "metadata/copied_metadata.h"
#include "support/defines.h"
#include "support/pixel_row.h"

#include <stdlib.h>
#include <string.h>

bool georeferencing_save(coder_context *context, const hic_image *source, hic_pixel_grid grid,
                         bool shows_the_samples) {
    const Image *image = context->image;
    const bool needs_pixels = is_georeferenced(source) || has_band_metadata(source);
    if (!needs_pixels && !has_free_items(source))
        return true;
    image_snapshot snapshot = {NULL, image->page, GetBlobSize(image), shows_the_samples};
    if (coder_check(context, hic_image_copy(source, image->columns, image->rows, &snapshot.metadata,
                                            &context->error)) &&
        coder_check(context, move_georeferencing(snapshot.metadata, grid, &context->error)))
        return snapshot_take(context, snapshot, needs_pixels);
    hic_image_free(snapshot.metadata);
    return false;
}

/* An image of another size is followed only where its page says that it was cropped. */
static bool find_window(const Image *image, const image_snapshot *read, hic_window *window) {
    const uint32_t width = hic_image_width(read->metadata);
    const uint32_t height = hic_image_height(read->metadata);
    *window = (hic_window){0, 0, (uint32_t)image->columns, (uint32_t)image->rows};
    if (image->columns == width && image->rows == height)
        return true;
    const double x = (double)image->page.x - (double)read->page.x;
    const double y = (double)image->page.y - (double)read->page.y;
    if (image->page.width != read->page.width || image->page.height != read->page.height || x < 0 ||
        y < 0 || x + window->width > width || y + window->height > height)
        return false;
    window->x = (uint32_t)x;
    window->y = (uint32_t)y;
    return true;
}

typedef enum verdict { MAY_HAVE_MOVED, UNMOVED, UNCHANGED } verdict;

static verdict judge(const Image *image, const image_snapshot *read, hic_window window,
                     picture_pair pair, bool is_vouched_for) {
    const bool is_crop = window.width != hic_image_width(read->metadata) ||
                         window.height != hic_image_height(read->metadata);
    /* Reading an image back from `mpr:` clears its taint, whatever was done to it before. */
    const bool is_untouched =
        !image->taint && LocaleNCompare(image->magick_filename, "mpr", 3) != 0;
    /* Whatever moves pixels makes a new image, which has no blob. So does a clone for writing. */
    const bool is_in_place =
        !is_crop && read->blob_nbytes && GetBlobSize(image) == read->blob_nbytes;
    const bool is_same =
        memcmp(pair.before, pair.after, pair.width * pair.height * sizeof *pair.after) == 0;
    const verdict kept = is_same ? UNCHANGED : UNMOVED;
    if ((is_same && (is_crop || is_untouched || is_in_place)) || (is_vouched_for && !is_crop))
        return kept;
    /* No word vouches for a crop's offset of zero, which -repage leaves too. */
    if ((is_in_place || (is_vouched_for && (window.x || window.y))) && !shows_movement(pair))
        return kept;
    return proves_unmoved(pair, is_crop) ? kept : MAY_HAVE_MOVED;
}

static bool compare(coder_context *context, const image_snapshot *read, hic_window window,
                    bool is_vouched_for, verdict *result) {
    const size_t count = (size_t)window.width * window.height;
    uint16_t *luma = coder_allocate(context, count, 2 * sizeof *luma);
    const bool is_loaded = luma && load_luma(context, 0, window.height, luma + count);
    if (is_loaded && snapshot_read_luma(context, window, luma))
        *result =
            judge(context->image, read, window,
                  (picture_pair){luma, luma + count, window.width, window.height}, is_vouched_for);
    free(luma);
    return is_loaded;
}

static bool restore(coder_context *context, const image_snapshot *read, bool is_vouched_for,
                    hic_image *target) {
    hic_image *source = read->metadata;
    hic_window window;
    verdict result = MAY_HAVE_MOVED;
    if ((is_georeferenced(source) || has_band_metadata(source)) &&
        find_window(context->image, read, &window) &&
        !compare(context, read, window, is_vouched_for, &result))
        return false;
    hic_status status = copy_free_items(context->image, source, target, &context->error);
    if (status == HIC_OK && result != MAY_HAVE_MOVED)
        status = copy_georeferencing(source, window, target, &context->error);
    else if (is_georeferenced(source))
        coder_note_loss(context, "the georeferencing is dropped, because the picture may have "
                                 "moved; if it has not, use -define hic:georeferencing=keep; to "
                                 "crop or resize, read with [WxH+X+Y] or [WxH]");
    if (status == HIC_OK && result == UNCHANGED && read->shows_the_samples &&
        has_same_palette_and_bits(source, target))
        status = copy_band_metadata(source, target, &context->error);
    else
        note_lost_band_metadata(context, source);
    return coder_check(context, status);
}

bool georeferencing_restore(coder_context *context, hic_image *target) {
    const char *mode = defines_find(context, DEFINE_GEOREFERENCING);
    const bool is_vouched_for = mode && LocaleCompare(mode, "keep") == 0;
    if (mode && !is_vouched_for && LocaleCompare(mode, "auto") != 0)
        return coder_fail(context, OptionError,
                          "hic:georeferencing is \"%s\", but takes auto or keep", mode);
    image_snapshot read;
    if (!snapshot_find(context, &read))
        return false;
    const bool is_restored = !read.metadata || restore(context, &read, is_vouched_for, target);
    hic_image_free(read.metadata);
    return is_restored;
}
