/* The `-define hic:NAME=VALUE` settings: libhic's options, and the coder's own. */
#ifndef HIC_MAGICK_DEFINES_H
#define HIC_MAGICK_DEFINES_H

#include "support/context.h"

#define DEFINE_LEVEL "level"
#define DEFINE_SIZE "size"
#define DEFINE_BANDS "bands"
#define DEFINE_RANGE "range"
#define DEFINE_GEOREFERENCING "georeferencing"
#define DEFINE_REPLACE_ORIGINAL "replace-original"

/* Refuses a name that means nothing for reading or for writing. */
bool defines_check_names(coder_context *context);

/* The value of one of the names above, or NULL. */
const char *defines_find(const coder_context *context, const char *name);

/*
 * Reads up to `capacity` finite numbers with commas between them. Returns how
 * many there are, or 0 where the text is anything else.
 */
size_t parse_numbers(const char *text, double *numbers, size_t capacity);

/* The options for writing, with `-quality` and `-limit thread` among them. */
hic_options *defines_to_options(coder_context *context);

#endif
