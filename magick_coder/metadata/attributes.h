/* Resolution, comment, orientation, profiles and the like, between an image and a file's items. */
#ifndef HIC_MAGICK_ATTRIBUTES_H
#define HIC_MAGICK_ATTRIBUTES_H

#include "support/context.h"

bool attributes_read(coder_context *context, const hic_reader *reader);

/* The colourspace that the file names, where it refines the one that the bands imply. */
ColorspaceType attributes_colorspace(const hic_image *source, ColorspaceType implied);

/* Leaves `page` as it is where the file has no canvas. */
void attributes_read_page(const hic_image *source, RectangleInfo *page);

bool attributes_write(coder_context *context, ColorspaceType colorspace, hic_image *target);

/* Whether -strip has been applied. */
bool attributes_are_stripped(const Image *image);

/* The OVERVIEW_RESAMPLING of the file that the image was read from, or NULL. */
const char *attributes_resampling(const Image *image);

/* Whether the functions above look after this item of the whole image. */
bool attributes_cover(const hic_item *item);

#endif
