/* ImageMagick's profiles, between an image and a file's items. */
#ifndef HIC_MAGICK_PROFILES_H
#define HIC_MAGICK_PROFILES_H

#include "support/context.h"

bool profiles_read(coder_context *context, const hic_image *source);
bool profiles_write(coder_context *context, bool is_stripped, hic_image *target);

/* Whether the functions above look after this item of the whole image. */
bool profiles_cover(const hic_item *item);

#endif
