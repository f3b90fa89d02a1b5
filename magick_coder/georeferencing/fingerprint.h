/* A summary of every pixel, for the parts of a picture that hold no landmark. */
#ifndef HIC_MAGICK_FINGERPRINT_H
#define HIC_MAGICK_FINGERPRINT_H

#include "support/context.h"

enum { FINGERPRINT_GRID = 32 };
enum { TOPMOST, BOTTOMMOST, LEFTMOST, RIGHTMOST, DIRECTION_COUNT };

typedef struct edge_point {
    bool exists;
    uint32_t x, y;
} edge_point;

typedef struct image_fingerprint {
    uint32_t width, height;
    uint32_t digests[FINGERPRINT_GRID][FINGERPRINT_GRID];
    /*
     * The outermost changes of brightness, along each direction. A cut such as
     * -chop shifts all that lies beyond it: if it shifts any detail, it shifts one of these.
     */
    edge_point outermost[DIRECTION_COUNT];
} image_fingerprint;

bool fingerprint_compute(coder_context *context, image_fingerprint *fingerprint);

/*
 * Compares the cells that lie wholly within context->image, which must be the part
 * of the fingerprint's image that begins at (`left`, `top`).
 */
bool fingerprint_compare(coder_context *context, const image_fingerprint *fingerprint, size_t left,
                         size_t top, bool *is_changed);

#endif
