#include "base/planes.h"

#include <string.h>

#include "base/sizes.h"

bool hic_planes_new(hic_planes *planes, uint32_t width, uint32_t height, uint32_t count,
                    hic_sample_type type, hic_arena *arena) {
    const size_t stride = hic_round_up(width * hic_sample_nbytes(type), 32);
    *planes = (hic_planes){width, height, count, type, NULL, stride};
    planes->data = hic_arena_take(arena, count, sizeof *planes->data);
    if (!planes->data)
        return false;
    for (uint32_t plane = 0; plane < count; plane++) {
        planes->data[plane] = hic_arena_take(arena, stride * height + HIC_ROW_SLACK, 1);
        if (!planes->data[plane])
            return false;
    }
    return true;
}

bool hic_planes_view(hic_planes *view, const hic_planes *source, hic_window window,
                     hic_arena *arena) {
    uint8_t **data = hic_arena_take(arena, source->count, sizeof *data);
    if (!data)
        return false;
    const size_t indent = window.x * hic_sample_nbytes(source->type);
    for (uint32_t plane = 0; plane < source->count; plane++)
        data[plane] = (uint8_t *)hic_row(source, plane, window.y) + indent;
    *view = *source;
    view->width = window.width;
    view->height = window.height;
    view->data = data;
    return true;
}

static inline void copy_spaced(uint8_t *target, ptrdiff_t target_step, const uint8_t *source,
                               ptrdiff_t source_step, size_t count, size_t sample_nbytes) {
    for (ptrdiff_t i = 0; i < (ptrdiff_t)count; i++)
        memcpy(target + i * target_step, source + i * source_step, sample_nbytes);
}

void hic_copy_samples(void *target, ptrdiff_t target_step, const void *source,
                      ptrdiff_t source_step, size_t count, size_t sample_nbytes) {
    /* Each constant size turns the inner memcpy into one move. */
    if (target_step == (ptrdiff_t)sample_nbytes && source_step == target_step)
        memcpy(target, source, count * sample_nbytes);
    else if (sample_nbytes == 1)
        copy_spaced(target, target_step, source, source_step, count, 1);
    else if (sample_nbytes == 2)
        copy_spaced(target, target_step, source, source_step, count, 2);
    else if (sample_nbytes == 4)
        copy_spaced(target, target_step, source, source_step, count, 4);
    else if (sample_nbytes == 8)
        copy_spaced(target, target_step, source, source_step, count, 8);
    else
        copy_spaced(target, target_step, source, source_step, count, sample_nbytes);
}

void hic_planes_decimate(const hic_planes *source, unsigned level, const hic_planes *target) {
    const size_t nbytes = hic_sample_nbytes(target->type);
    for (uint32_t plane = 0; plane < target->count; plane++)
        for (uint32_t y = 0; y < target->height; y++)
            hic_copy_samples(hic_row(target, plane, y), (ptrdiff_t)nbytes,
                             hic_row(source, plane, y << level), (ptrdiff_t)(nbytes << level),
                             target->width, nbytes);
}

void hic_planes_fill(const hic_planes *planes, const uint8_t *pixel) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    for (uint32_t plane = 0; plane < planes->count; plane++) {
        uint8_t *first_row = planes->data[plane];
        hic_copy_samples(first_row, (ptrdiff_t)nbytes, pixel + plane * nbytes, 0, planes->width,
                         nbytes);
        for (uint32_t y = 1; y < planes->height; y++)
            memcpy(hic_row(planes, plane, y), first_row, planes->width * nbytes);
    }
}

bool hic_planes_are_constant(const hic_planes *planes) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    const size_t row_nbytes = hic_row_nbytes(planes);
    for (uint32_t plane = 0; plane < planes->count; plane++) {
        const uint8_t *first_row = planes->data[plane];
        if (memcmp(first_row, first_row + nbytes, row_nbytes - nbytes) != 0)
            return false;
        for (uint32_t y = 1; y < planes->height; y++)
            if (memcmp(hic_row(planes, plane, y), first_row, row_nbytes) != 0)
                return false;
    }
    return true;
}

bool hic_planes_are_equal(const hic_planes *a, const hic_planes *b) {
    for (uint32_t plane = 0; plane < a->count; plane++)
        for (uint32_t y = 0; y < a->height; y++)
            if (memcmp(hic_row(a, plane, y), hic_row(b, plane, y), hic_row_nbytes(a)) != 0)
                return false;
    return true;
}
