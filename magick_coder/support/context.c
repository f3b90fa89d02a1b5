#include "support/context.h"

#include <stdarg.h>
#include <stdlib.h>

void coder_report(coder_context *context, ExceptionType severity, const char *format, ...) {
    char message[MaxTextExtent];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    /* A tag that ImageMagick has no translation for is shown as it stands. */
    ThrowMagickException(context->exception, "hic.c", "HIC", __LINE__, severity, message, "`%s'",
                         context->image->filename);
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

bool coder_check(coder_context *context, hic_status status) {
    return status == HIC_OK ||
           coder_fail(context, severity_of(status), "%s", context->error.message);
}

void *coder_allocate(coder_context *context, size_t count, size_t item_nbytes) {
    void *memory = calloc(count ? count : 1, item_nbytes);
    if (!memory)
        coder_report(context, ResourceLimitError, "out of memory");
    return memory;
}

bool coder_progress(const coder_context *context, const char *tag, size_t done, size_t total) {
    /* ImageMagick's monitors count from 0, and take total - 1 for the end. */
    return done == 0 || SetImageProgress(context->image, tag, (MagickOffsetType)done - 1, total);
}

uint32_t coder_thread_count(void) {
    enum { MAX_THREADS = 256 };
    const MagickSizeType limit = GetMagickResourceLimit(ThreadResource);
    return limit < 1 ? 1 : limit > MAX_THREADS ? MAX_THREADS : (uint32_t)limit;
}
