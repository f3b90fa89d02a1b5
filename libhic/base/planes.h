/* A rectangle of samples in memory, one plane for each band. */
#ifndef HIC_BASE_PLANES_H
#define HIC_BASE_PLANES_H

#include "base/arena.h"
#include "base/samples.h"

/* This many bytes past the end of any row can be read, in planes made here. */
enum { HIC_ROW_SLACK = 64 };

typedef struct hic_planes {
    uint32_t width, height, count;
    hic_sample_type type;
    uint8_t **data; /* each plane's first sample, aligned for its type */
    size_t row_stride;
} hic_planes;

static inline void *hic_row(const hic_planes *planes, uint32_t plane, uint32_t y) {
    return planes->data[plane] + y * planes->row_stride;
}

static inline size_t hic_row_nbytes(const hic_planes *planes) {
    return planes->width * hic_sample_nbytes(planes->type);
}

static inline size_t hic_pixel_nbytes(const hic_planes *planes) {
    return planes->count * hic_sample_nbytes(planes->type);
}

static inline hic_planes hic_last_plane(const hic_planes *planes) {
    hic_planes last = *planes;
    last.data += planes->count - 1;
    last.count = 1;
    return last;
}

/* These two return false when out of memory. New planes have any content. */
bool hic_planes_new(hic_planes *planes, uint32_t width, uint32_t height, uint32_t count,
                    hic_sample_type type, hic_arena *arena);
/* Shows a window of `source` without copying it. */
bool hic_planes_view(hic_planes *view, const hic_planes *source, hic_window window,
                     hic_arena *arena);

/* Fills `target` with every 2^level-th sample of `source`; level 0 copies. */
void hic_planes_decimate(const hic_planes *source, unsigned level, const hic_planes *target);

/* A pixel is one sample of each plane, packed. */
void hic_planes_fill(const hic_planes *planes, const uint8_t *pixel);
bool hic_planes_are_constant(const hic_planes *planes);
bool hic_planes_are_equal(const hic_planes *a, const hic_planes *b);

/* Copies `count` samples between rows whose samples lie the given bytes apart. */
void hic_copy_samples(void *target, ptrdiff_t target_step, const void *source,
                      ptrdiff_t source_step, size_t count, size_t sample_nbytes);

#endif
