#include "support/context.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

bool coder_is_in_command(void) {
    static const char *const commands[] = {"animate", "compare", "composite", "conjure",
                                           "convert", "display", "identify",  "import",
                                           "magick",  "mogrify", "montage",   "stream"};
    const char *name = GetClientName();
    /* Debian's names go on, as convert-im6.q16 does. */
    const size_t length = strcspn(name, "-.");
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        if (strlen(commands[i]) == length && strncmp(name, commands[i], length) == 0)
            return true;
    return false;
}

void coder_report(coder_context *context, ExceptionType severity, const char *format, ...) {
    char message[MaxTextExtent];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    /*
     * Of a batch's warnings version 6 shows only the first, and version 7 the first few dozen.
     * So under a command each goes to the warning handler at once, where -quiet still works.
     */
    const bool is_shown_now = severity < ErrorException && coder_is_in_command();
    ExceptionInfo *exception = is_shown_now ? AcquireExceptionInfo() : context->exception;
    /* A tag that ImageMagick has no translation for is shown as it stands. */
    ThrowMagickException(exception, "hic.c", "HIC", __LINE__, severity, message, "`%s'",
                         context->image->filename);
    if (!is_shown_now)
        return;
    CatchException(exception);
    DestroyExceptionInfo(exception);
    /* For -regard-warnings. Without a reason it is not shown, and it is too mild to hide others. */
    if (context->exception->severity == UndefinedException)
        ThrowException(context->exception, WarningException, NULL, NULL);
}

void coder_note_loss(coder_context *context, const char *format, ...) {
    char message[MaxTextExtent];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    host_append(&context->losses, message, strlen(message) + 1);
}

void coder_report_losses(coder_context *context, bool is_written) {
    char *messages = (char *)context->losses.data;
    const size_t nbytes = is_written ? context->losses.nbytes : 0;
    /* A program is given one message, so there they are joined. */
    for (size_t at = 0; at + 1 < nbytes && !coder_is_in_command(); at++)
        if (!messages[at])
            messages[at] = '\n';
    for (size_t at = 0; at < nbytes; at += strlen(messages + at) + 1)
        coder_report(context, CoderWarning, "%s", messages + at);
    free(messages);
    context->losses = (host_buffer){0};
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

void coder_source_path(const coder_context *context, char path[MaxTextExtent]) {
    GetPathComponent(context->image->magick_filename, CanonicalPath, path);
}

uint32_t coder_thread_count(void) {
    enum { MAX_THREADS = 256 };
    const MagickSizeType limit = GetMagickResourceLimit(ThreadResource);
    return limit < 1 ? 1 : limit > MAX_THREADS ? MAX_THREADS : (uint32_t)limit;
}
