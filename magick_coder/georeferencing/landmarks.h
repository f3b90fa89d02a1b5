/*
 * Tells whether a picture has moved. ImageMagick keeps no record of a
 * flip or a roll, and marks an image as changed after those just as after
 * -negate. So small patches with detail in them are noted when a file is read,
 * and looked for again when the image is written.
 */
#ifndef HIC_MAGICK_LANDMARKS_H
#define HIC_MAGICK_LANDMARKS_H

#include "georeferencing/fingerprint.h"

enum {
    LANDMARK_SIDE = 16,
    LANDMARK_GRID = 6,
    MAX_LANDMARKS = LANDMARK_GRID * LANDMARK_GRID + DIRECTION_COUNT
};

typedef struct landmark {
    uint32_t x, y;
    bool is_outermost; /* it lies on one of the fingerprint's outermost points */
    uint16_t luma[LANDMARK_SIDE * LANDMARK_SIDE];
} landmark;

typedef struct landmark_set {
    uint32_t count;
    landmark marks[MAX_LANDMARKS];
} landmark_set;

/*
 * Takes at most one from each cell of a grid over context->image, and the outermost ones;
 * none from flat or tiny images.
 */
bool landmarks_note(coder_context *context, const image_fingerprint *fingerprint,
                    landmark_set *set);

typedef struct landmark_counts {
    uint32_t visible;   /* those that lie inside the image */
    uint32_t identical; /* of those, the ones with the very same values */
    /* Those that match better, or worse, than a pixel to the side. The rest say nothing. */
    uint32_t aligned, misaligned;
    uint32_t lost_outermost; /* the outermost count here alone */
} landmark_counts;

/* (`left`, `top`) is where context->image is thought to begin in the image that was noted. */
bool landmarks_check(coder_context *context, const landmark_set *set, int64_t left, int64_t top,
                     landmark_counts *counts);

#endif
