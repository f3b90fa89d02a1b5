/* Decides whether the pixels have moved between a read and a write. */
#ifndef HIC_MAGICK_MOVEMENT_H
#define HIC_MAGICK_MOVEMENT_H

#include "georeferencing/landmarks.h"

typedef struct image_as_read {
    RectangleInfo page;
    MagickSizeType blob_nbytes;
    image_fingerprint fingerprint;
    landmark_set landmarks;
} image_as_read;

bool movement_note(coder_context *context, image_as_read *as_read);

typedef enum movement { MAY_HAVE_MOVED, UNMOVED, UNMOVED_AND_UNCHANGED } movement;

/*
 * An image of another size is followed only where its page says that it was cropped.
 * With `is_keep_requested`, the user says that nothing else has moved.
 */
bool movement_check(coder_context *context, const image_as_read *as_read, bool is_keep_requested,
                    hic_pixel_grid *grid, movement *result);

#endif
