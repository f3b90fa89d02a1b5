/* Looks at every pixel, for the sake of the parts of a picture that hold no landmark. */
#ifndef HIC_MAGICK_CENSUS_H
#define HIC_MAGICK_CENSUS_H

#include "job.h"

enum { CENSUS_GRID = 32 };
enum { TOPMOST, BOTTOMMOST, LEFTMOST, RIGHTMOST, DIRECTION_COUNT };

typedef struct census_point {
    bool exists;
    uint32_t x, y;
} census_point;

typedef struct pixel_census {
    uint32_t width, height;
    uint32_t digests[CENSUS_GRID][CENSUS_GRID];
    /*
     * The outermost changes of brightness, along each direction. A cut such as
     * -chop shifts all that lies beyond it: if it shifts any detail, it shifts one of these.
     */
    census_point outermost[DIRECTION_COUNT];
} pixel_census;

bool census_take(coder_job *job, pixel_census *census);

/*
 * Compares the cells that lie wholly within job->image, which must be the part
 * of the census's image that begins at (`left`, `top`).
 */
bool census_compare(coder_job *job, const pixel_census *census, size_t left, size_t top,
                    bool *is_changed);

#endif
