/* The files beside a .hic file in which GDAL keeps later edits, and which only GDAL reads. */
#ifndef HIC_MAGICK_SIDECARS_H
#define HIC_MAGICK_SIDECARS_H

#include "job.h"

void sidecars_warn_of_edits(coder_job *job);

/* Names those that would override the file that has just been written. */
void sidecars_warn_of_stale(coder_job *job);

#endif
