/* What a source in another format has, and ImageMagick does not hand to the coder. */
#ifndef HIC_MAGICK_FOREIGN_SOURCE_H
#define HIC_MAGICK_FOREIGN_SOURCE_H

#include "support/context.h"

/* Looks into and beside the file that context->image was read from. */
void foreign_source_note_losses(coder_context *context);

#endif
