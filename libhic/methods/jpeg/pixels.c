#include "methods/jpeg/pixels.h"

#include <string.h>

#include "methods/jpeg/kernels.h"

/* A component's samples, with a border of one all round. */
typedef struct sample_plane {
    const hic_jpeg_component *component;
    uint8_t *origin;
    ptrdiff_t stride;
    uint8_t *upsampled; /* one row */
} sample_plane;

static bool make_plane(sample_plane *plane, const hic_jpeg_component *component, hic_arena *arena) {
    enum { MARGIN = 32 };
    const size_t stride = hic_round_up(component->width, MARGIN) + 2 * MARGIN;
    uint8_t *memory = hic_arena_take(arena, component->block_rows * HIC_JPEG_SIDE + 2, stride);
    uint8_t *upsampled = hic_arena_take(arena, component->width, 2);
    if (!memory || !upsampled)
        return false;
    *plane = (sample_plane){component, memory + stride + MARGIN, (ptrdiff_t)stride, upsampled};
    return true;
}

static uint8_t *row_of(const sample_plane *plane, ptrdiff_t y) {
    return plane->origin + y * plane->stride;
}

/* Where the tile has no rim, the border repeats its outermost samples. */
static void fill_border(const sample_plane *plane, unsigned flags) {
    const hic_jpeg_component *component = plane->component;
    const ptrdiff_t height = component->height;
    for (uint32_t i = 0; i < component->rim_count; i++) {
        const hic_jpeg_position at = hic_jpeg_rim_position(component, flags, i);
        row_of(plane, at.y)[at.x] = component->rim[i];
    }
    const bool has_top = flags & HIC_JPEG_TOP_RIM;
    const bool has_bottom = flags & HIC_JPEG_BOTTOM_RIM;
    for (ptrdiff_t y = has_top ? -1 : 0; y < height + has_bottom; y++) {
        uint8_t *row = row_of(plane, y);
        if (!(flags & HIC_JPEG_LEFT_RIM))
            row[-1] = row[0];
        if (!(flags & HIC_JPEG_RIGHT_RIM))
            row[component->width] = row[component->width - 1];
    }
    if (!has_top)
        memcpy(row_of(plane, -1) - 1, row_of(plane, 0) - 1, component->width + 2);
    if (!has_bottom)
        memcpy(row_of(plane, height) - 1, row_of(plane, height - 1) - 1, component->width + 2);
}

/* The second nearest row to the pixels of row `y`. */
static const uint8_t *other_row(const hic_jpeg_tile *tile, const sample_plane *plane, uint32_t y) {
    const ptrdiff_t nearest = y / 2;
    const uint32_t boundary = (y + 1) / 2;
    if (boundary < plane->component->height && hic_jpeg_has_seam_before(tile->row_seams, boundary))
        return row_of(plane, nearest);
    return row_of(plane, y % 2 ? nearest + 1 : nearest - 1);
}

static void mend_seams(const sample_plane *plane, hic_jpeg_seams seams, const uint8_t *row,
                       const uint8_t *other, hic_jpeg_rounding rounding) {
    const uint32_t block_columns = plane->component->block_columns;
    for (size_t block = seams.first; seams.period && block < block_columns; block += seams.period) {
        const size_t x = block * HIC_JPEG_SIDE;
        const int before = 3 * row[x - 1] + other[x - 1];
        const int after = 3 * row[x] + other[x];
        plane->upsampled[2 * x - 1] = hic_jpeg_interpolate(before, before, rounding.right);
        plane->upsampled[2 * x] = hic_jpeg_interpolate(after, after, rounding.left);
    }
}

/* Gives row `y` at the tile's size. */
static const uint8_t *upsample(const hic_jpeg_tile *tile, const sample_plane *plane, uint32_t y,
                               const hic_jpeg_kernels *kernels) {
    const hic_jpeg_component *component = plane->component;
    const uint8_t *row = row_of(plane, y >> component->y_shift);
    uint8_t *out = plane->upsampled;
    if (!component->x_shift && !component->y_shift)
        return row;
    if (tile->flags & HIC_JPEG_REPEATS) {
        for (uint32_t x = 0; x < tile->width; x++)
            out[x] = row[x >> component->x_shift];
        return out;
    }
    const uint8_t *other = component->y_shift ? other_row(tile, plane, y) : row;
    if (component->x_shift) {
        const hic_jpeg_rounding rounding =
            component->y_shift ? (hic_jpeg_rounding){8, 7} : (hic_jpeg_rounding){4, 8};
        kernels->interpolate(row, other, rounding, component->width, out);
        mend_seams(plane, tile->column_seams, row, other, rounding);
    } else {
        for (size_t x = 0, width = tile->width; x < width; x++)
            out[x] = (uint8_t)((3 * row[x] + other[x] + 1 + y % 2) >> 2);
    }
    return out;
}

static void write_row(const hic_jpeg_tile *tile, const sample_plane planes[], uint32_t y,
                      const hic_planes *pixels, const hic_jpeg_kernels *kernels) {
    const uint8_t *rows[HIC_JPEG_MAX_COMPONENTS];
    uint8_t *out[HIC_JPEG_MAX_COMPONENTS];
    for (uint32_t i = 0; i < tile->component_count; i++) {
        rows[i] = upsample(tile, &planes[i], y, kernels);
        out[i] = hic_row(pixels, i, y);
        if (!(tile->flags & HIC_JPEG_YCBCR))
            memcpy(out[i], rows[i], tile->width);
    }
    if (tile->flags & HIC_JPEG_YCBCR)
        kernels->to_rgb(rows, tile->width, out);
}

hic_status hic_jpeg_to_pixels(const hic_jpeg_tile *tile, const hic_planes *pixels, hic_work *work) {
    const hic_jpeg_kernels *kernels = hic_jpeg_kernels_for(work->cpu);
    sample_plane planes[HIC_JPEG_MAX_COMPONENTS];
    for (uint32_t i = 0; i < tile->component_count; i++) {
        const hic_jpeg_component *component = &tile->components[i];
        sample_plane *plane = &planes[i];
        if (!make_plane(plane, component, &work->arena))
            return hic_no_memory(&work->error);
        for (uint32_t row = 0; row < component->block_rows; row++)
            kernels->inverse_dct(hic_jpeg_block(component, 0, row), component->steps,
                                 component->block_columns, row_of(plane, row * HIC_JPEG_SIDE),
                                 (size_t)plane->stride);
        if (component->x_shift || component->y_shift)
            fill_border(plane, tile->flags);
    }
    for (uint32_t y = 0; y < tile->height; y++)
        write_row(tile, planes, y, pixels, kernels);
    return HIC_OK;
}
