/*
 * A read can give less than the file holds, where nobody asked for that. The result may then
 * be stored with a warning, but not over that file.
 */
#ifndef HIC_MAGICK_ORIGINALS_H
#define HIC_MAGICK_ORIGINALS_H

#include "support/context.h"

/* `kept` says what context->image has of its file, as "a picture of the source's 6 bands". */
void originals_protect(coder_context *context, const char *kept);

/* Refuses to let a write replace a protected file at `path`, unless a define allows it. */
bool originals_check(coder_context *context, const char *path);

/* Notes the loss, where context->image comes from such a read. */
void originals_note_loss(coder_context *context);

#endif
