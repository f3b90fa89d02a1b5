/* Writes an ImageMagick image as a file. */
#ifndef HIC_MAGICK_WRITE_H
#define HIC_MAGICK_WRITE_H

#include "support/context.h"

bool write_hic(coder_context *context);

#endif
