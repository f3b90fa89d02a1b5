/* Keeping libpng from printing. It reports a failure by a jump to png_jmpbuf. */
#ifndef CLI_FORMATS_PNG_ERRORS_H
#define CLI_FORMATS_PNG_ERRORS_H

#include <png.h>
#include <stdio.h>

/* libpng's error pointer. */
typedef struct png_cause {
    char text[200];
} png_cause;

static inline void keep_png_error(png_structp png, const char *message) {
    png_cause *cause = png_get_error_ptr(png);
    (void)snprintf(cause->text, sizeof cause->text, "%s", message);
    png_longjmp(png, 1);
}

#endif
