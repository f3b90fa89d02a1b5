#include "jpeg_source/gather.h"

#include <string.h>

#include "methods/jpeg/kernels.h"
#include "methods/method.h"

/* In pixels: the side of a halved component's block. */
enum { HALVED_SIDE = 2 * HIC_JPEG_SIDE };

/* The first stream of a plane that is not absent, or NULL. */
static const hic_jpeg_stream *first_stream(const hic_jpeg_parts *parts, hic_window under,
                                           uint32_t plane) {
    for (uint32_t row = under.y; row < under.y + under.height; row++)
        for (uint32_t column = under.x; column < under.x + under.width; column++)
            if (*hic_jpeg_part(parts, plane, column, row))
                return *hic_jpeg_part(parts, plane, column, row);
    return NULL;
}

static bool have_same_settings(const hic_jpeg_stream *a, const hic_jpeg_stream *b) {
    for (uint32_t i = 0; i < a->component_count; i++)
        if (memcmp(a->components[i].steps, b->components[i].steps, sizeof a->components->steps) !=
            0)
            return false;
    return a->flags == b->flags;
}

/* Along one axis: the window, and the part that holds some of it, in pixels of the picture. */
typedef struct span {
    uint32_t start, end, part_start, part_length;
} span;

static span columns_of(const hic_jpeg_parts *parts, hic_window window, uint32_t column) {
    const uint32_t length = parts->source.part_width;
    return (span){window.x, window.x + window.width, column * length, length};
}

static span rows_of(const hic_jpeg_parts *parts, hic_window window, uint32_t row) {
    const uint32_t length = parts->source.part_height;
    return (span){window.y, window.y + window.height, row * length, length};
}

static bool is_aligned(span axis, bool is_halved) {
    return (axis.start - axis.part_start) % (is_halved ? HALVED_SIDE : HIC_JPEG_SIDE) == 0;
}

static bool is_covered(span axis, uint32_t stream_length) {
    return stream_length >= HIC_MIN(axis.end - axis.part_start, axis.part_length);
}

static const char *judge_stream(const hic_jpeg_stream *stream, const hic_jpeg_stream *first,
                                span columns, span rows) {
    if (stream->obstacle)
        return stream->obstacle;
    if (!is_covered(columns, stream->width) || !is_covered(rows, stream->height))
        return "its size is not that of the raster";
    if (!is_aligned(columns, stream->flags & HIC_JPEG_HALF_WIDTH) ||
        !is_aligned(rows, stream->flags & HIC_JPEG_HALF_HEIGHT))
        return "the window, or its strips, do not start at a multiple of 16 pixels";
    return have_same_settings(stream, first) ? NULL : "its tiles or strips differ in quality";
}

const char *hic_jpeg_find_obstacle(const hic_jpeg_parts *parts, hic_window window) {
    const hic_window under = hic_jpeg_parts_under(parts, window);
    const char *obstacle = NULL;
    for (uint32_t plane = 0; plane < hic_jpeg_plane_count(parts); plane++) {
        const hic_jpeg_stream *first = first_stream(parts, under, plane);
        for (uint32_t row = under.y; row < under.y + under.height; row++)
            for (uint32_t column = under.x; column < under.x + under.width; column++) {
                const hic_jpeg_stream *stream = *hic_jpeg_part(parts, plane, column, row);
                if (stream && !obstacle)
                    obstacle = judge_stream(stream, first, columns_of(parts, window, column),
                                            rows_of(parts, window, row));
            }
    }
    return obstacle;
}

/* `axis` has the window's first part. */
static hic_jpeg_seams find_seams(span axis) {
    const uint32_t part_end = axis.part_start + axis.part_length;
    if (part_end >= axis.end)
        return (hic_jpeg_seams){0};
    return (hic_jpeg_seams){(part_end - axis.start) / HALVED_SIDE,
                            HIC_MIN(axis.part_length, (uint32_t)HIC_MAX_TILE_SIZE) / HALVED_SIDE};
}

/* `axis` has the window's last part. The last of an odd number of pixels looks backward. */
static bool goes_on(span axis, uint32_t stream_length) {
    return (axis.end - axis.start) % 2 == 0 && axis.end - axis.part_start < stream_length;
}

static void find_rims_and_seams(const hic_jpeg_parts *parts, hic_window window,
                                hic_jpeg_tile *tile) {
    const hic_window under = hic_jpeg_parts_under(parts, window);
    const uint32_t column = under.x + under.width - 1;
    const uint32_t row = under.y + under.height - 1;
    const hic_jpeg_stream *right =
        first_stream(parts, (hic_window){column, under.y, 1, under.height}, 0);
    const hic_jpeg_stream *bottom =
        first_stream(parts, (hic_window){under.x, row, under.width, 1}, 0);
    if (hic_jpeg_interpolates(tile->flags, HIC_JPEG_HALF_WIDTH)) {
        tile->column_seams = find_seams(columns_of(parts, window, under.x));
        tile->flags |= window.x % parts->source.part_width ? HIC_JPEG_LEFT_RIM : 0;
        if (right && goes_on(columns_of(parts, window, column), right->width))
            tile->flags |= HIC_JPEG_RIGHT_RIM;
    }
    if (hic_jpeg_interpolates(tile->flags, HIC_JPEG_HALF_HEIGHT)) {
        tile->row_seams = find_seams(rows_of(parts, window, under.y));
        tile->flags |= window.y % parts->source.part_height ? HIC_JPEG_TOP_RIM : 0;
        if (bottom && goes_on(rows_of(parts, window, row), bottom->height))
            tile->flags |= HIC_JPEG_BOTTOM_RIM;
    }
}

typedef struct component_job {
    const hic_jpeg_parts *parts;
    hic_window window;
    uint32_t plane, index_in_stream;
    hic_jpeg_component *component;
} component_job;

typedef struct found_sample {
    const int16_t *block; /* NULL where the part is absent, or has no such block */
    uint32_t index;
} found_sample;

/* The position is in the component's samples, from the tile's corner. */
static found_sample find_sample(const component_job *job, int32_t x, int32_t y) {
    const hic_jpeg_source *source = &job->parts->source;
    const unsigned x_shift = job->component->x_shift;
    const unsigned y_shift = job->component->y_shift;
    const uint32_t left = job->window.x + ((uint32_t)x << x_shift);
    const uint32_t top = job->window.y + ((uint32_t)y << y_shift);
    const hic_jpeg_stream *stream = *hic_jpeg_part(
        job->parts, job->plane, left / source->part_width, top / source->part_height);
    if (!stream)
        return (found_sample){0};
    const hic_jpeg_rows *array = &stream->components[job->index_in_stream];
    const uint32_t u = left % source->part_width >> x_shift;
    const uint32_t v = top % source->part_height >> y_shift;
    const uint32_t column = u / HIC_JPEG_SIDE;
    const uint32_t row = v / HIC_JPEG_SIDE;
    if (column >= array->block_columns || row >= array->row_count || !array->rows[row])
        return (found_sample){0};
    return (found_sample){array->rows[row] + (size_t)column * HIC_JPEG_AREA,
                          v % HIC_JPEG_SIDE * HIC_JPEG_SIDE + u % HIC_JPEG_SIDE};
}

/* A coefficient past the limit is no JPEG's. Cut down, it fails the check of the pixels. */
static void copy_block(const int16_t *restrict from, int16_t *restrict to) {
    for (int k = 0; k < HIC_JPEG_AREA; k++)
        to[k] = HIC_CLAMP(from[k], -HIC_JPEG_MAX_COEFFICIENT, HIC_JPEG_MAX_COEFFICIENT);
}

/* `blank_sign` is 1 for white, -1 for black and 0 for grey. */
static void copy_blocks(const component_job *job, int blank_sign) {
    const hic_jpeg_component *component = job->component;
    const int blank_dc = blank_sign * (int)hic_divide_up(128 * HIC_JPEG_SIDE, component->steps[0]);
    for (uint32_t row = 0; row < component->block_rows; row++)
        for (uint32_t column = 0; column < component->block_columns; column++) {
            const found_sample found =
                find_sample(job, (int32_t)column * HIC_JPEG_SIDE, (int32_t)row * HIC_JPEG_SIDE);
            int16_t *block = hic_jpeg_block(component, column, row);
            if (found.block)
                copy_block(found.block, block);
            else
                block[0] = (int16_t)blank_dc;
        }
}

static void copy_rim(const component_job *job, unsigned flags) {
    const hic_jpeg_component *component = job->component;
    const int16_t *transformed = NULL;
    uint8_t samples[HIC_JPEG_AREA];
    for (uint32_t i = 0; i < component->rim_count; i++) {
        const hic_jpeg_position at = hic_jpeg_rim_position(component, flags, i);
        const found_sample found = find_sample(job, at.x, at.y);
        if (found.block && found.block != transformed) {
            hic_jpeg_portable_kernels.inverse_dct(found.block, component->steps, 1, samples,
                                                  HIC_JPEG_SIDE);
            transformed = found.block;
        }
        component->rim[i] = found.block ? samples[found.index] : 128;
    }
}

bool hic_jpeg_gather(const hic_jpeg_parts *parts, hic_window window, bool is_blank_white,
                     hic_jpeg_tile *tile, hic_arena *arena) {
    const hic_window under = hic_jpeg_parts_under(parts, window);
    const hic_jpeg_stream *firsts[HIC_JPEG_MAX_COMPONENTS];
    *tile = (hic_jpeg_tile){.width = window.width, .height = window.height};
    const bool is_planar = parts->source.has_parts_for_each_band;
    for (uint32_t i = 0; i < parts->band_count; i++) {
        firsts[i] = first_stream(parts, under, is_planar ? i : 0);
        if (!firsts[i])
            return true;
        tile->flags = firsts[i]->flags;
    }
    tile->component_count = parts->band_count;
    find_rims_and_seams(parts, window, tile);
    if (!hic_jpeg_make_components(tile, arena))
        return false;
    for (uint32_t i = 0; i < parts->band_count; i++) {
        const component_job job = {parts, window, is_planar ? i : 0, is_planar ? 0 : i,
                                   &tile->components[i]};
        memcpy(job.component->steps, firsts[i]->components[job.index_in_stream].steps,
               sizeof job.component->steps);
        const bool is_chroma = i && tile->flags & HIC_JPEG_YCBCR;
        copy_blocks(&job, is_chroma ? 0 : is_blank_white ? 1 : -1);
        copy_rim(&job, tile->flags);
    }
    return true;
}
