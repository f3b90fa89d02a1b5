/* Reads a file into an ImageMagick image. */
#ifndef HIC_MAGICK_READ_H
#define HIC_MAGICK_READ_H

#include "support/context.h"

/* Fills context->image, or replaces it with a resized one. */
bool read_hic(coder_context *context);

#endif
