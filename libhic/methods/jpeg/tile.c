#include "methods/jpeg/tile.h"

const uint8_t hic_jpeg_zigzag[HIC_JPEG_AREA] = {
    0,  1,  8,  16, 9,  2,  3,  10, 17, 24, 32, 25, 18, 11, 4,  5,  12, 19, 26, 33, 40, 48,
    41, 34, 27, 20, 13, 6,  7,  14, 21, 28, 35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23,
    30, 37, 44, 51, 58, 59, 52, 45, 38, 31, 39, 46, 53, 60, 61, 54, 47, 55, 62, 63};

static uint32_t count_sides(unsigned flags, unsigned a, unsigned b) {
    return (uint32_t)((flags & a) != 0) + (uint32_t)((flags & b) != 0);
}

static uint32_t rim_row_length(const hic_jpeg_component *component, unsigned flags) {
    return component->width + count_sides(flags, HIC_JPEG_LEFT_RIM, HIC_JPEG_RIGHT_RIM);
}

static uint32_t count_in_rim_rows(const hic_jpeg_component *component, unsigned flags) {
    return rim_row_length(component, flags) *
           count_sides(flags, HIC_JPEG_TOP_RIM, HIC_JPEG_BOTTOM_RIM);
}

bool hic_jpeg_make_components(hic_jpeg_tile *tile, hic_arena *arena) {
    const unsigned flags = tile->flags;
    for (uint32_t index = 0; index < tile->component_count; index++) {
        hic_jpeg_component *made = &tile->components[index];
        *made = (hic_jpeg_component){.x_shift = index && flags & HIC_JPEG_HALF_WIDTH,
                                     .y_shift = index && flags & HIC_JPEG_HALF_HEIGHT};
        made->width = hic_level_side(tile->width, made->x_shift);
        made->height = hic_level_side(tile->height, made->y_shift);
        made->block_columns = hic_divide_up(made->width, HIC_JPEG_SIDE);
        made->block_rows = hic_divide_up(made->height, HIC_JPEG_SIDE);
        if (index)
            made->rim_count =
                count_in_rim_rows(made, flags) +
                made->height * count_sides(flags, HIC_JPEG_LEFT_RIM, HIC_JPEG_RIGHT_RIM);
        made->coefficients = hic_arena_take_zeroed(arena, hic_jpeg_coefficient_count(made),
                                                   sizeof *made->coefficients);
        made->rim = hic_arena_take_zeroed(arena, made->rim_count, sizeof *made->rim);
        if (!made->coefficients || !made->rim)
            return false;
    }
    return true;
}

hic_jpeg_position hic_jpeg_rim_position(const hic_jpeg_component *component, unsigned flags,
                                        uint32_t index) {
    const int32_t width = (int32_t)component->width;
    const int32_t height = (int32_t)component->height;
    const uint32_t length = rim_row_length(component, flags);
    const uint32_t in_rows = count_in_rim_rows(component, flags);
    hic_jpeg_position at;
    if (index < in_rows) {
        at.x = (int32_t)(index < length ? index : index - length);
        at.x -= (flags & HIC_JPEG_LEFT_RIM) != 0;
        at.y = index < length && flags & HIC_JPEG_TOP_RIM ? -1 : height;
    } else {
        const int32_t rest = (int32_t)(index - in_rows);
        at.x = rest < height && flags & HIC_JPEG_LEFT_RIM ? -1 : width;
        at.y = rest < height ? rest : rest - height;
    }
    return at;
}

uint32_t hic_jpeg_rim_index(const hic_jpeg_component *component, unsigned flags,
                            hic_jpeg_position at) {
    const unsigned column_side = at.x < 0                            ? HIC_JPEG_LEFT_RIM
                                 : at.x >= (int32_t)component->width ? HIC_JPEG_RIGHT_RIM
                                                                     : 0;
    const unsigned row_side = at.y < 0                             ? HIC_JPEG_TOP_RIM
                              : at.y >= (int32_t)component->height ? HIC_JPEG_BOTTOM_RIM
                                                                   : 0;
    if (~flags & (column_side | row_side))
        return UINT32_MAX;
    const bool has_left = flags & HIC_JPEG_LEFT_RIM;
    if (!row_side)
        return count_in_rim_rows(component, flags) + (at.x > 0 && has_left) * component->height +
               (uint32_t)at.y;
    const bool follows_top = at.y > 0 && flags & HIC_JPEG_TOP_RIM;
    return follows_top * rim_row_length(component, flags) + (uint32_t)(at.x + has_left);
}
