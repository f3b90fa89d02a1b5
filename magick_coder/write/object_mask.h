/* The object mask as an image: read from hic:object-mask, written to hic:object-mask-output. */
#ifndef HIC_MAGICK_OBJECT_MASK_H
#define HIC_MAGICK_OBJECT_MASK_H

#include "support/pixel_row.h"

/* Reads a mask for context->image, which the caller destroys. */
Image *object_mask_read(coder_context *context, const char *name);

/* Gives a byte for each pixel: 1 where the mask is neither black nor transparent. */
bool object_mask_load_row(coder_context *context, const Image *mask, size_t y, pixel_row *row,
                          uint8_t *object);

/* Writes the mask that a finished writer used, white in the object, in the format of `name`. */
bool object_mask_write(coder_context *context, hic_writer *writer, pixel_row *row,
                       const char *name);

#endif
