/*
 * Remembers each file's metadata and the brightness of its pixels, from a read to a write.
 * The image only has the snapshot's number, in an artifact: ImageMagick copies artifacts to
 * every image that it derives, but writes them into no other format.
 */
#ifndef HIC_MAGICK_SNAPSHOT_H
#define HIC_MAGICK_SNAPSHOT_H

#include "support/context.h"

typedef struct image_snapshot {
    hic_image *metadata; /* it has the size of the image as read, and is georeferenced for it */
    RectangleInfo page;
    MagickSizeType blob_nbytes;
    bool shows_the_samples; /* the channels were the file's bands, unchanged */
} image_snapshot;

/* Of context->image. It takes over the metadata, even where it fails. */
bool snapshot_take(coder_context *context, image_snapshot snapshot, bool needs_pixels);

/* Gives a copy, whose metadata is to be freed, and is NULL where the image has no snapshot. */
bool snapshot_find(coder_context *context, image_snapshot *snapshot);

/* Returns false, without a report, where the snapshot has no pixels. */
bool snapshot_read_luma(coder_context *context, hic_window window, uint16_t *luma);

void snapshots_free(void);

#endif
