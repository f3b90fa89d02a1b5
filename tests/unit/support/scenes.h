/* Generated content for tests, in any sample type. */
#ifndef TESTS_SCENES_H
#define TESTS_SCENES_H

#include "base/planes.h"

typedef enum scene_kind {
    SCENE_MAP,      /* areas and lines in a few values */
    SCENE_SPARSE,   /* one value, with rare dots */
    SCENE_TERRAIN,  /* smooth, with a little noise; bands are alike */
    SCENE_NOISE,    /* random bits, so floats of every kind */
    SCENE_EXTREMES, /* the ends of the type's range; NaN, infinities and -0 */
    SCENE_FLAT,
    SCENE_KIND_COUNT
} scene_kind;

uint8_t *sample_at(const hic_planes *planes, uint32_t plane, uint32_t x, uint32_t y);
double real_at(const hic_planes *planes, uint32_t plane, uint32_t x, uint32_t y);

void scene_paint(const hic_planes *planes, scene_kind kind, uint64_t *seed);

/* Gives every pixel that differs from the first one the same colour. */
void scene_keep_two_colours(const hic_planes *planes);

/* New planes, painted, whose slack holds random bytes. */
hic_planes scene_new(uint32_t width, uint32_t height, uint32_t count, hic_sample_type type,
                     scene_kind kind, uint64_t *seed, hic_arena *arena);

/* Black on white, in a tile of the usual size. */
typedef bool drawing(uint32_t x, uint32_t y);
hic_planes scene_drawn(drawing *is_inked, hic_arena *arena);

/* The point samples of a level, in new planes. */
hic_planes scene_decimated(const hic_planes *source, unsigned level, hic_arena *arena);

#endif
