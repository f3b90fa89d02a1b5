/* The files beside a .hic file in which GDAL keeps later edits, and which only GDAL reads. */
#ifndef HIC_MAGICK_SIDECARS_H
#define HIC_MAGICK_SIDECARS_H

#include "support/context.h"

void sidecars_warn_of_edits(coder_context *context);

/* Names those that would override the file that has just been written. */
void sidecars_note_stale(coder_context *context);

#endif
