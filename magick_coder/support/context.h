/* The state of one read or write, and how it tells ImageMagick of failures, warnings and progress.
 */
#ifndef HIC_MAGICK_CONTEXT_H
#define HIC_MAGICK_CONTEXT_H

#include "host_common/byte_buffer.h"
#include "support/magick_versions.h"

#include <hic/hic.h>

/* A function that takes a context and returns false or NULL has reported why. */
typedef struct coder_context {
    const ImageInfo *info;
    Image *image;
    ExceptionInfo *exception;
    hic_error error;    /* for libhic to fill */
    host_buffer losses; /* messages that wait for the output, each ended by NUL */
} coder_context;

/* `severity` is one of ImageMagick's errors or warnings. */
void coder_report(coder_context *context, ExceptionType severity, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Keeps a warning for when the output has been written, and has its real name. */
void coder_note_loss(coder_context *context, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Ends a write. */
void coder_report_losses(coder_context *context, bool is_written);

/* Whether the host is one of ImageMagick's own commands, and no program that uses its library. */
bool coder_is_in_command(void);

/* A macro, so that analysers see the false that comes back. */
#define coder_fail(context, severity, ...) (coder_report(context, severity, __VA_ARGS__), false)

/* Reports context->error unless `status` is HIC_OK. */
bool coder_check(coder_context *context, hic_status status);

/* Zeroed memory, to be released with free(). */
void *coder_allocate(coder_context *context, size_t count, size_t item_nbytes);

/* Returns false, without a report, where the monitor cancels. */
bool coder_progress(const coder_context *context, const char *tag, size_t done, size_t total);

/* The file that the image was read from, without a format before it or a region after it. */
void coder_source_path(const coder_context *context, char path[MaxTextExtent]);

/* What `-limit thread` allows. */
uint32_t coder_thread_count(void);

#endif
