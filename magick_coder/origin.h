/*
 * Carries a file's georeferencing and metadata through ImageMagick, from a read
 * to a write, and gives them back only where they are still true.
 */
#ifndef HIC_MAGICK_ORIGIN_H
#define HIC_MAGICK_ORIGIN_H

#include "rendering.h"
#include "view.h"

/* job->image must be complete, its page included. */
bool origin_remember(coder_job *job, const hic_image *source, const coder_view *view,
                     const coder_rendering *rendering);

/* Warns where georeferencing is dropped. */
bool origin_restore(coder_job *job, hic_image *target);

#endif
