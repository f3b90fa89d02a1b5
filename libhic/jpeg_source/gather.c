#include "jpeg_source/gather.h"

#include <string.h>

#include "methods/jpeg/kernels.h"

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

typedef struct direction {
    unsigned half, first_rim, last_rim;
    bool is_vertical;
} direction;

static const direction across = {HIC_JPEG_HALF_WIDTH, HIC_JPEG_LEFT_RIM, HIC_JPEG_RIGHT_RIM, false};
static const direction down = {HIC_JPEG_HALF_HEIGHT, HIC_JPEG_TOP_RIM, HIC_JPEG_BOTTOM_RIM, true};

/*
 * Whether the window's pixels in column or row `pixel` interpolate over the `boundary` beside it.
 */
static bool looks_over(const hic_jpeg_parts *parts, hic_window window, direction way,
                       uint32_t pixel, uint32_t boundary) {
    const hic_window line = way.is_vertical ? (hic_window){window.x, pixel, window.width, 1}
                                            : (hic_window){pixel, window.y, 1, window.height};
    const hic_jpeg_stream *stream = first_stream(parts, hic_jpeg_parts_under(parts, line), 0);
    const uint32_t length = way.is_vertical ? parts->source.part_height : parts->source.part_width;
    /* Absent parts are flat, so they need no seams but those that keep the others regular. */
    if (!stream)
        return boundary % length != 0;
    const uint32_t at = boundary - pixel / length * length;
    if (at == 0 || at >= (way.is_vertical ? stream->height : stream->width))
        return stream->tile.flags & (at ? way.last_rim : way.first_rim);
    return !hic_jpeg_has_seam_before(
        way.is_vertical ? stream->tile.row_seams : stream->tile.column_seams, at / 2);
}

/*
 * Adds the rims to the tile's flags. Seams at uneven distances would fail the check of the pixels.
 */
static hic_jpeg_seams find_rims_and_seams(const hic_jpeg_parts *parts, hic_window window,
                                          direction way, unsigned *flags) {
    hic_jpeg_seams seams = {0};
    if (!hic_jpeg_interpolates(*flags, way.half))
        return seams;
    const uint32_t start = way.is_vertical ? window.y : window.x;
    const uint32_t length = way.is_vertical ? window.height : window.width;
    if (looks_over(parts, window, way, start, start))
        *flags |= way.first_rim;
    /* The last of an odd number of pixels looks backward. */
    if (length % 2 == 0 && looks_over(parts, window, way, start + length - 1, start + length))
        *flags |= way.last_rim;
    for (uint32_t block = 1; block * HALVED_SIDE < length; block++) {
        const uint32_t boundary = start + block * HALVED_SIDE;
        if (looks_over(parts, window, way, boundary, boundary))
            continue;
        if (seams.first)
            return (hic_jpeg_seams){seams.first, HIC_MAX(block - seams.first, seams.first)};
        seams = (hic_jpeg_seams){block, HIC_JPEG_MAX_PERIOD};
    }
    return seams;
}

typedef struct component_job {
    const hic_jpeg_parts *parts;
    hic_window window;
    uint32_t plane, index_in_stream;
    hic_jpeg_component *component;
} component_job;

/* A position in a part's component. It is outside that only for the rim of a HIC file's tile. */
typedef struct location {
    const hic_jpeg_stream *stream; /* NULL where the part is absent */
    hic_jpeg_position at;
} location;

/* `at` is in the tile or its rim. The part is that of the nearest sample in the tile. */
static location locate(const component_job *job, hic_jpeg_position at) {
    const hic_jpeg_source *source = &job->parts->source;
    const hic_jpeg_component *component = job->component;
    const int32_t x = HIC_CLAMP(at.x, 0, (int32_t)component->width - 1);
    const int32_t y = HIC_CLAMP(at.y, 0, (int32_t)component->height - 1);
    const uint32_t left = job->window.x + ((uint32_t)x << component->x_shift);
    const uint32_t top = job->window.y + ((uint32_t)y << component->y_shift);
    return (location){*hic_jpeg_part(job->parts, job->plane, left / source->part_width,
                                     top / source->part_height),
                      {(int32_t)(left % source->part_width >> component->x_shift) + at.x - x,
                       (int32_t)(top % source->part_height >> component->y_shift) + at.y - y}};
}

/* Returns false where there is none. */
static bool copy_block_at(const component_job *job, location where, int16_t block[HIC_JPEG_AREA]) {
    if (!where.stream || !hic_jpeg_copy_block(&where.stream->components[job->index_in_stream],
                                              (uint32_t)where.at.x / HIC_JPEG_SIDE,
                                              (uint32_t)where.at.y / HIC_JPEG_SIDE, block))
        return false;
    /* A coefficient past the limit is no JPEG's. Cut down, it fails the check of the pixels. */
    for (int k = 0; k < HIC_JPEG_AREA; k++)
        block[k] = HIC_CLAMP(block[k], -HIC_JPEG_MAX_COEFFICIENT, HIC_JPEG_MAX_COEFFICIENT);
    return true;
}

/* NULL unless the location is in the rim of a HIC file's tile. */
static const uint8_t *rim_sample_at(const component_job *job, location where) {
    if (!where.stream)
        return NULL;
    const hic_jpeg_tile *tile = &where.stream->tile;
    const hic_jpeg_component *component = &tile->components[job->index_in_stream];
    if (!component->rim_count ||
        ((uint32_t)where.at.x < component->width && (uint32_t)where.at.y < component->height))
        return NULL;
    const uint32_t index = hic_jpeg_rim_index(component, tile->flags, where.at);
    return index < component->rim_count ? component->rim + index : NULL;
}

/* `blank_sign` is 1 for white, -1 for black and 0 for grey. */
static void copy_blocks(const component_job *job, int blank_sign) {
    const hic_jpeg_component *component = job->component;
    const int blank_dc = blank_sign * (int)hic_divide_up(128 * HIC_JPEG_SIDE, component->steps[0]);
    for (uint32_t row = 0; row < component->block_rows; row++)
        for (uint32_t column = 0; column < component->block_columns; column++) {
            const hic_jpeg_position at = {(int32_t)column * HIC_JPEG_SIDE,
                                          (int32_t)row * HIC_JPEG_SIDE};
            int16_t *block = hic_jpeg_block(component, column, row);
            if (!copy_block_at(job, locate(job, at), block))
                block[0] = (int16_t)blank_dc;
        }
}

static void copy_rim(const component_job *job, unsigned flags) {
    const hic_jpeg_component *component = job->component;
    int16_t transformed[HIC_JPEG_AREA] = {0};
    uint8_t samples[HIC_JPEG_AREA];
    memset(samples, 128, sizeof samples);
    for (uint32_t i = 0; i < component->rim_count; i++) {
        const location where = locate(job, hic_jpeg_rim_position(component, flags, i));
        const uint8_t *stored = rim_sample_at(job, where);
        int16_t block[HIC_JPEG_AREA];
        if (stored || !copy_block_at(job, where, block)) {
            component->rim[i] = stored ? *stored : 128;
            continue;
        }
        if (memcmp(block, transformed, sizeof block) != 0) {
            hic_jpeg_portable_kernels.inverse_dct(block, component->steps, 1, samples,
                                                  HIC_JPEG_SIDE);
            memcpy(transformed, block, sizeof block);
        }
        component->rim[i] =
            samples[where.at.y % HIC_JPEG_SIDE * HIC_JPEG_SIDE + where.at.x % HIC_JPEG_SIDE];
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
    tile->column_seams = find_rims_and_seams(parts, window, across, &tile->flags);
    tile->row_seams = find_rims_and_seams(parts, window, down, &tile->flags);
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
