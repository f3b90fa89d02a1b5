/*
 * Where a write goes. libhic writes an ordinary file itself, so that an older one
 * outlives a failure. All else goes through ImageMagick's blob, opened at the last moment.
 */
#ifndef HIC_MAGICK_OUTPUT_H
#define HIC_MAGICK_OUTPUT_H

#include "support/context.h"

typedef struct coder_output {
    coder_context *context;
    char path[MaxTextExtent];         /* empty where the blob is used */
    char staging_path[MaxTextExtent]; /* empty unless the file is held back */
    bool is_blob_open;
    size_t percent_reported;
} coder_output;

/*
 * Fills in all of `settings` but the options. With `hold_back`, for a write that
 * can still fail after libhic has finished, a file gets its name in output_close.
 */
bool output_open(coder_context *context, bool hold_back, coder_output *output,
                 hic_writer_settings *settings);

/* Returns whether the output is complete; it never is unless `is_written`. */
bool output_close(coder_output *output, bool is_written);

/*
 * mogrify moves an older file to NAME~ before it writes, and version 6.9.11 leaves
 * it there when the write fails. This moves it back.
 */
void output_undo_backup(const coder_context *context);

#endif
