/* One read or write, and how it tells ImageMagick of failures, warnings and progress. */
#ifndef HIC_MAGICK_JOB_H
#define HIC_MAGICK_JOB_H

#include "host.h"

#include <hic/hic.h>

/* A function that takes a job and returns false or NULL has reported why. */
typedef struct coder_job {
    const ImageInfo *info;
    Image *image;
    ExceptionInfo *exception;
    hic_error error; /* for libhic to fill */
} coder_job;

/* `severity` is one of ImageMagick's errors or warnings. */
void job_report(coder_job *job, ExceptionType severity, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A macro, so that analysers see the false that comes back. */
#define job_fail(job, severity, ...) (job_report(job, severity, __VA_ARGS__), false)

/* Reports job->error unless `status` is HIC_OK. */
bool job_check(coder_job *job, hic_status status);

/* Zeroed memory, to be released with free(). */
void *job_allocate(coder_job *job, size_t count, size_t item_nbytes);

/* Returns false, without a report, where the monitor cancels. */
bool job_progress(const coder_job *job, const char *tag, size_t done, size_t total);

/* What `-limit thread` allows. */
uint32_t job_thread_count(void);

#endif
