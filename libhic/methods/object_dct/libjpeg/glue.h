/* What makes libjpeg never print, exit or leak, and hands it rows. */
#ifndef HIC_METHODS_OBJECT_DCT_LIBJPEG_GLUE_H
#define HIC_METHODS_OBJECT_DCT_LIBJPEG_GLUE_H

#include <setjmp.h>
#include <stdio.h>

#include <jerror.h>
#include <jpeglib.h>

#include "base/error.h"
#include "methods/object_dct/libjpeg/picture.h"

typedef struct error_trap {
    struct jpeg_error_mgr manager;
    jmp_buf escape;
} error_trap;

static inline void escape(j_common_ptr codec) { longjmp(((error_trap *)codec->err)->escape, 1); }

/* After a warning libjpeg would go on with invented pixels. Other levels are tracing. */
static inline void escape_on_warning(j_common_ptr codec, int level) {
    if (level < 0)
        escape(codec);
}

static inline struct jpeg_error_mgr *set_trap(error_trap *trap) {
    jpeg_std_error(&trap->manager);
    trap->manager.error_exit = escape;
    trap->manager.emit_message = escape_on_warning;
    return &trap->manager;
}

static inline hic_status trapped_error(j_common_ptr codec, hic_status status, hic_error *error) {
    if (codec->err->msg_code == JERR_OUT_OF_MEMORY)
        return hic_no_memory(error);
    char message[JMSG_LENGTH_MAX];
    codec->err->format_message(codec, message);
    return hic_fail(error, status, "libjpeg: %s", message);
}

static inline void point_at_rows(const hic_jpeg_picture *picture, JSAMPROW rows[HIC_BLOCK_SIDE]) {
    const size_t row_nbytes = (size_t)picture->block_columns * HIC_BLOCK_SIDE * picture->band_count;
    for (size_t y = 0; y < HIC_BLOCK_SIDE; y++)
        rows[y] = picture->buffer + y * row_nbytes;
}

#endif
