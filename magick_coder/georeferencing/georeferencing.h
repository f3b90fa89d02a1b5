/*
 * Carries a file's georeferencing and metadata through ImageMagick, from a read
 * to a write, and gives them back only where they are still true.
 */
#ifndef HIC_MAGICK_GEOREFERENCING_H
#define HIC_MAGICK_GEOREFERENCING_H

#include "support/context.h"

/*
 * context->image must be complete, its page included, and shows `band_count` of the source's bands.
 * `keeps_band_metadata` says that its channels are the source's samples, unchanged.
 */
bool georeferencing_save(coder_context *context, const hic_image *source, hic_pixel_grid grid,
                         uint32_t band_count, bool keeps_band_metadata);

/* Warns where georeferencing is dropped. */
bool georeferencing_restore(coder_context *context, hic_image *target);

#endif
