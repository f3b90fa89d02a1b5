/* Opens a libhic reader on whatever ImageMagick can read from: file, memory, pipe or gzip. */
#ifndef HIC_MAGICK_INPUT_H
#define HIC_MAGICK_INPUT_H

#include "support/context.h"

typedef struct coder_input {
    hic_reader *reader;
    Image *image;                   /* whose blob is open, or NULL */
    off_t start;                    /* where the file begins in the blob */
    FILE *spool;                    /* a copy of a stream that cannot seek */
    char spool_name[MaxTextExtent]; /* empty without one */
} coder_input;

/* Takes a zeroed input, which must be closed even after a failure. */
bool input_open(coder_context *context, coder_input *input);

/* Lets go of the image, which may then be replaced. The reader can read no more samples. */
void input_close_blob(coder_input *input);
void input_close(coder_input *input);

#endif
