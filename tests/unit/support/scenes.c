#include "support/scenes.h"

#include <float.h>
#include <math.h>

#include "support/unit.h"

enum { MAX_COLOURS = 40 };

uint8_t *sample_at(const hic_planes *planes, uint32_t plane, uint32_t x, uint32_t y) {
    return (uint8_t *)hic_row(planes, plane, y) + x * hic_sample_nbytes(planes->type);
}

double real_at(const hic_planes *planes, uint32_t plane, uint32_t x, uint32_t y) {
    double real = 0;
    hic_samples_to_reals(planes->type, sample_at(planes, plane, x, y), 1, 1, &real);
    return real;
}

static void put_real(const hic_planes *planes, uint32_t plane, uint32_t x, uint32_t y,
                     double value) {
    const hic_sample_type component = hic_component_type(planes->type);
    uint8_t *sample = sample_at(planes, plane, x, y);
    hic_real_to_sample(component, value, sample);
    if (component != planes->type)
        hic_real_to_sample(component, value / 2, sample + hic_sample_nbytes(component));
}

/* A colour is the seed of its samples' bits. */
static void paint_box(const hic_planes *planes, hic_window box, uint64_t colour) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    const uint32_t width = HIC_MIN(box.width, planes->width - box.x);
    for (uint32_t plane = 0; plane < planes->count; plane++) {
        uint8_t sample[HIC_LARGEST_SAMPLE_NBYTES];
        random_fill(&colour, sample, nbytes);
        for (uint32_t y = box.y; y < HIC_MIN(box.y + box.height, planes->height); y++)
            hic_copy_samples(sample_at(planes, plane, box.x, y), (ptrdiff_t)nbytes, sample, 0,
                             width, nbytes);
    }
}

static void paint_boxes(const hic_planes *planes, uint32_t count, uint32_t largest_side,
                        uint64_t *seed) {
    const uint64_t first_colour = random_next(seed);
    const uint32_t colour_count = 2 + random_below(seed, MAX_COLOURS);
    paint_box(planes, (hic_window){0, 0, planes->width, planes->height}, first_colour);
    for (uint32_t i = 0; i < count; i++) {
        hic_window box;
        box.x = random_below(seed, planes->width);
        box.y = random_below(seed, planes->height);
        box.width = i % 3 == 1 ? 1 : 1 + random_below(seed, largest_side);
        box.height = i % 3 == 2 ? 1 : 1 + random_below(seed, largest_side);
        paint_box(planes, box, first_colour + random_below(seed, colour_count));
    }
}

static double wave(uint32_t position, uint32_t period) {
    const double phase = (double)(position % period) / period * 2 - 1;
    return 4 * phase * (1 - fabs(phase));
}

static void paint_terrain(const hic_planes *planes, uint64_t *seed) {
    const double scale = hic_sample_nbytes(planes->type) == 1 ? 1 : 1 + random_below(seed, 200);
    const double middle = hic_is_signed_integer(planes->type) ? 0 : 120;
    const uint32_t period = 40 + random_below(seed, 200);
    for (uint32_t y = 0; y < planes->height; y++)
        for (uint32_t x = 0; x < planes->width; x++) {
            const double height = 60 * wave(x + y / 3, period) + 40 * wave(y + x / 5, 93) +
                                  random_below(seed, 600) / 100.0;
            for (uint32_t plane = 0; plane < planes->count; plane++)
                put_real(planes, plane, x, y,
                         (middle + height + plane % 7) * scale + random_below(seed, 2));
        }
}

static void paint_extremes(const hic_planes *planes, uint64_t *seed) {
    static const double values[] = {-INFINITY, INFINITY, NAN,     -0.0,    0,       1,
                                    -1,        -FLT_MAX, FLT_MAX, DBL_MAX, FLT_MIN, 1e-42};
    for (uint32_t plane = 0; plane < planes->count; plane++)
        for (uint32_t y = 0; y < planes->height; y++)
            for (uint32_t x = 0; x < planes->width; x++)
                put_real(planes, plane, x, y, values[random_below(seed, HIC_COUNT(values))]);
}

void scene_paint(const hic_planes *planes, scene_kind kind, uint64_t *seed) {
    const uint32_t area = planes->width * planes->height;
    switch (kind) {
    case SCENE_MAP:
        paint_boxes(planes, 2 + area / 200, 40, seed);
        break;
    case SCENE_SPARSE:
        paint_boxes(planes, 1 + area / 3000, 1, seed);
        break;
    case SCENE_TERRAIN:
        paint_terrain(planes, seed);
        break;
    case SCENE_NOISE:
        for (uint32_t plane = 0; plane < planes->count; plane++)
            for (uint32_t y = 0; y < planes->height; y++)
                random_fill(seed, hic_row(planes, plane, y), hic_row_nbytes(planes));
        break;
    case SCENE_EXTREMES:
        paint_extremes(planes, seed);
        break;
    default:
        paint_boxes(planes, 0, 1, seed);
        break;
    }
}

hic_planes scene_new(uint32_t width, uint32_t height, uint32_t count, hic_sample_type type,
                     scene_kind kind, uint64_t *seed, hic_arena *arena) {
    hic_planes planes;
    require(hic_planes_new(&planes, width, height, count, type, arena));
    for (uint32_t plane = 0; plane < count; plane++)
        random_fill(seed, planes.data[plane], planes.row_stride * height + HIC_ROW_SLACK);
    scene_paint(&planes, kind, seed);
    return planes;
}

void scene_keep_two_colours(const hic_planes *planes) {
    const size_t nbytes = hic_sample_nbytes(planes->type);
    size_t second = 0;
    for (uint32_t y = 0; y < planes->height; y++)
        for (uint32_t x = 0; x < planes->width; x++) {
            const size_t at = y * planes->row_stride + x * nbytes;
            bool differs = false;
            for (uint32_t plane = 0; plane < planes->count; plane++)
                differs |= memcmp(planes->data[plane] + at, planes->data[plane], nbytes) != 0;
            if (differs && !second)
                second = at;
            for (uint32_t plane = 0; differs && plane < planes->count; plane++)
                memmove(planes->data[plane] + at, planes->data[plane] + second, nbytes);
        }
}

hic_planes scene_drawn(drawing *is_inked, hic_arena *arena) {
    hic_planes planes;
    require(hic_planes_new(&planes, 512, 512, 1, HIC_UINT8, arena));
    for (uint32_t y = 0; y < planes.height; y++)
        for (uint32_t x = 0; x < planes.width; x++)
            *sample_at(&planes, 0, x, y) = is_inked(x, y) ? 0 : 255;
    return planes;
}

hic_planes scene_decimated(const hic_planes *source, unsigned level, hic_arena *arena) {
    hic_planes planes = {0};
    if (!source->count)
        return planes;
    require(hic_planes_new(&planes, hic_level_side(source->width, level),
                           hic_level_side(source->height, level), source->count, source->type,
                           arena));
    hic_planes_decimate(source, level, &planes);
    return planes;
}
