/*
 * An image that lacks some of its file's samples is marked when it is read, and
 * warned of once it has been written, perhaps over that file.
 */
#ifndef HIC_MAGICK_LOSS_WARNING_H
#define HIC_MAGICK_LOSS_WARNING_H

#include "support/context.h"

void loss_warning_attach(coder_context *context, const hic_image *source);
void loss_warning_report(coder_context *context);

#endif
