/* Gives a file's georeferencing and metadata to the file written from it, where they are true. */
#ifndef HIC_MAGICK_GEOREFERENCING_H
#define HIC_MAGICK_GEOREFERENCING_H

#include "support/context.h"

/* context->image must be complete, its page included. */
bool georeferencing_save(coder_context *context, const hic_image *source, hic_pixel_grid grid,
                         bool shows_the_samples);

/* Notes each loss. */
bool georeferencing_restore(coder_context *context, hic_image *target);

#endif
