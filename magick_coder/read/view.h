/* Which part of a file is read, at which level: `[WxH+X+Y]`, `[WxH]`, hic:level, hic:size and
 * -size. */
#ifndef HIC_MAGICK_VIEW_H
#define HIC_MAGICK_VIEW_H

#include "support/context.h"

typedef struct coder_view {
    uint32_t level;
    hic_level_info level_info;
    hic_window window;       /* in that level's pixels */
    size_t width, height;    /* of the result: the window's, unless it is to be resized */
    bool is_outside;         /* the region misses the image; the window is then its first pixel */
    bool is_by_size_setting; /* -size, which may be meant for another image, chose an overview */
    /* Above 0 where the window is averaged to this size, and then resized. */
    uint32_t reduced_width, reduced_height;
} coder_view;

bool view_choose(coder_context *context, const hic_reader *reader, coder_view *view);

static inline bool view_is_resized(const coder_view *view) {
    return view->width != view->window.width || view->height != view->window.height;
}

/* Whether the result is the raster as it was written. */
static inline bool view_is_whole(const coder_view *view) {
    return view->level == 0 && view->window.width == view->level_info.width &&
           view->window.height == view->level_info.height && !view_is_resized(view);
}

#endif
