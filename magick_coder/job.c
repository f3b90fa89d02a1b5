#include "job.h"

#include <stdarg.h>
#include <stdlib.h>

void job_report(coder_job *job, ExceptionType severity, const char *format, ...) {
    char message[MaxTextExtent];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    /* A tag that ImageMagick has no translation for is shown as it stands. */
    ThrowMagickException(job->exception, "hic.c", "HIC", __LINE__, severity, message, "`%s'",
                         job->image->filename);
}

static ExceptionType severity_of(hic_status status) {
    switch (status) {
    case HIC_ERROR_OPTION:
        return OptionError;
    case HIC_ERROR_NOT_HIC:
    case HIC_ERROR_TRUNCATED:
    case HIC_ERROR_DAMAGED:
        return CorruptImageError;
    case HIC_ERROR_LIMIT:
    case HIC_ERROR_MEMORY:
        return ResourceLimitError;
    case HIC_ERROR_IO:
        return BlobError;
    case HIC_ERROR_CANCELLED:
        return MonitorError;
    default:
        return CoderError;
    }
}

bool job_check(coder_job *job, hic_status status) {
    return status == HIC_OK || job_fail(job, severity_of(status), "%s", job->error.message);
}

void *job_allocate(coder_job *job, size_t count, size_t item_nbytes) {
    void *memory = calloc(count ? count : 1, item_nbytes);
    if (!memory)
        job_report(job, ResourceLimitError, "out of memory");
    return memory;
}

bool job_progress(const coder_job *job, const char *tag, size_t done, size_t total) {
    /* ImageMagick's monitors count from 0, and take total - 1 for the end. */
    return done == 0 || SetImageProgress(job->image, tag, (MagickOffsetType)done - 1, total);
}

uint32_t job_thread_count(void) {
    enum { MOST_THREADS = 256 };
    const MagickSizeType limit = GetMagickResourceLimit(ThreadResource);
    return limit < 1 ? 1 : limit > MOST_THREADS ? MOST_THREADS : (uint32_t)limit;
}
