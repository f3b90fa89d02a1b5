/* The two things that the coder does. */
#ifndef HIC_MAGICK_CODER_H
#define HIC_MAGICK_CODER_H

#include "job.h"

/* Fills job->image, or replaces it with a resized one. */
bool read_hic(coder_job *job);
bool write_hic(coder_job *job);

#endif
