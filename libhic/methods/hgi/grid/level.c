#include "methods/hgi/grid/level.h"

#include <string.h>

/* In samples, on each side of a row's chunks. It keeps rows aligned. */
enum { MARGIN = 16 };

unsigned hic_hgi_first_level(const hgi_grid *grid) {
    return HIC_MAX(hic_bit_length(HIC_MAX(grid->width, grid->height) - 1), 3) - 1;
}

static bool holds_differences(hgi_plane_id id) {
    return id.level->grid->has_means && id.plane != HGI_COARSE;
}

static bool plane_new(hgi_plane_id id, bool as_ring, hic_arena *arena) {
    const hgi_level *level = id.level;
    const hgi_grid *grid = level->grid;
    const bool has_predictions = holds_differences(id) && grid->band_count > 1;
    const size_t count = level->stride * (as_ring ? HGI_RING_ROWS : HGI_TOP_ROWS + level->height);
    int16_t *memory = hic_arena_take(arena, (2 + has_predictions) * count, sizeof *memory);
    if (!memory)
        return false;
    int16_t *first = memory + MARGIN + (as_ring ? 0 : HGI_TOP_ROWS * level->stride);
    const int top = holds_differences(id) ? UINT16_MAX : grid->bands[id.band].top;
    level->planes[id.band][id.plane] =
        (hgi_plane){first, first + count, has_predictions ? first + 2 * count : NULL,
                    as_ring ? HGI_RING_ROWS - 1 : -1, (int16_t)(top + INT16_MIN)};
    return true;
}

static void fill_top_rows(hgi_plane_id id) {
    const hgi_plane *coarse = &id.level->planes[id.band][HGI_COARSE];
    const hgi_plane *plane = &id.level->planes[id.band][id.plane];
    const size_t nbytes = id.level->stride * sizeof(int16_t);
    for (int y = -HGI_TOP_ROWS; y < 0; y++) {
        const ptrdiff_t offset = hgi_row_offset(id.level, plane, y) - MARGIN;
        if (holds_differences(id))
            memset(plane->values + offset, 0, nbytes);
        else
            memcpy(plane->values + offset, coarse->values - MARGIN, nbytes);
        memcpy(plane->magnitudes + offset, coarse->magnitudes - MARGIN, nbytes);
    }
}

bool hic_hgi_level_new(hgi_level *level, const hgi_grid *grid, unsigned number, hic_arena *arena) {
    *level = (hgi_level){.grid = grid,
                         .number = number,
                         .width = hic_level_side(grid->width, number + 1),
                         .height = hic_level_side(grid->height, number + 1),
                         .planes = hic_arena_take(arena, grid->band_count, sizeof *level->planes)};
    level->stride = MARGIN + hic_round_up(level->width, HGI_CHUNK) + MARGIN;
    bool is_made = level->planes != NULL;
    for (uint32_t band = 0; band < grid->band_count && is_made; band++)
        is_made = plane_new((hgi_plane_id){level, band, HGI_COARSE}, false, arena);
    return is_made;
}

bool hic_hgi_level_add_planes(hgi_level *level, bool as_rings, hic_arena *arena) {
    for (uint32_t band = 0; band < level->grid->band_count; band++)
        for (unsigned plane = HGI_COARSE; plane < HGI_PLANE_COUNT; plane++) {
            const hgi_plane_id id = {level, band, plane};
            if (plane != HGI_COARSE && !plane_new(id, as_rings, arena))
                return false;
            fill_top_rows(id);
        }
    return true;
}

void hic_hgi_set_root(const hgi_level *level, uint32_t band, uint16_t index) {
    const hgi_plane *coarse = &level->planes[band][HGI_COARSE];
    coarse->values[0] = (int16_t)(index + INT16_MIN);
    coarse->magnitudes[0] = (int16_t)HIC_MIN(level->grid->bands[band].top, INT16_MAX);
    hgi_extend_row(coarse->values, 1);
    hgi_extend_row(coarse->magnitudes, 1);
}

bool hic_hgi_row_new(hgi_row *row, const hgi_level *level, hic_arena *arena) {
    const size_t count = level->stride;
    int16_t *memory = hic_arena_take_zeroed(arena, 5 * count, sizeof *memory);
    if (memory)
        *row = (hgi_row){.width = level->width,
                         .predictions = memory,
                         .fractions = memory + count,
                         .contexts = memory + 2 * count,
                         .symbols = memory + 3 * count,
                         .escapes = (uint8_t *)(memory + 4 * count)};
    return memory != NULL;
}

/* `valid` has 2^shift bytes for each step. */
static void clear_invalid_steps(const hgi_kernels *kernels, const uint8_t *valid, unsigned shift,
                                uint32_t count, int16_t *steps) {
    if (shift == 1)
        kernels->clear_invalid(valid, count, steps);
    else
        for (size_t i = 0; i < count; i++)
            steps[i] = (int16_t)(steps[i] & -(valid[i << shift] != 0));
}

static void find_difference_steps(const uint8_t *restrict patterns, unsigned plane, int16_t step,
                                  uint32_t count, int16_t *restrict steps) {
    const uint8_t flag = (uint8_t)(HGI_HAS_VERTICAL << (plane - HGI_VERTICAL));
    for (size_t i = 0; i < count; i++)
        steps[i] = (int16_t)(step & -((patterns[i] & flag) != 0));
}

void hic_hgi_find_steps(hgi_plane_id id, const hgi_quantiser *quantiser, uint32_t x, uint32_t y,
                        uint32_t count, int16_t *steps) {
    const hgi_grid *grid = id.level->grid;
    const hgi_band *band = &grid->bands[id.band];
    const unsigned level = id.level->number;
    if (grid->has_means) {
        find_difference_steps(hgi_pattern_row(&band->patterns[level], y) + x, id.plane,
                              (int16_t)quantiser->first, count, steps);
        return;
    }
    const uint32_t full_x = (2 * x + id.plane % 2) << level;
    const uint32_t full_y = (2 * y + id.plane / 2) << level;
    uint32_t inside = 0;
    if (full_x < grid->width && full_y < grid->height)
        inside = HIC_MIN(count, hic_level_side(grid->width - full_x, level + 1));

    const int16_t step = (int16_t)(y < quantiser->split ? quantiser->first : quantiser->second);
    int16_t chunk[HGI_CHUNK];
    for (size_t i = 0; i < HGI_CHUNK; i++)
        chunk[i] = step;
    for (size_t start = 0; start < inside; start += HGI_CHUNK)
        memcpy(steps + start, chunk, sizeof chunk);
    if (inside < count)
        memset(steps + inside, 0, (count - inside) * sizeof *steps);
    if (inside && grid->object_blocks) {
        const uint8_t *blocks =
            grid->object_blocks +
            (size_t)(full_y >> HGI_BLOCK_LEVEL) * hic_level_side(grid->width, HGI_BLOCK_LEVEL);
        for (uint32_t i = 0; i < inside; i++)
            if (blocks[(full_x + (2 * i << level)) >> HGI_BLOCK_LEVEL])
                steps[i] = (int16_t)quantiser->first;
    }
    if (inside && band->valid)
        clear_invalid_steps(grid->kernels,
                            band->valid + (full_y >> grid->last_level) * band->valid_stride +
                                (full_x >> grid->last_level),
                            level + 1 - grid->last_level, inside, steps);
}

void hic_hgi_merge_values(const hgi_level *level, uint32_t band, uint32_t y, int16_t *values) {
    const hgi_plane *pair = &level->planes[band][y % 2 ? HGI_BELOW : HGI_COARSE];
    level->grid->kernels->interleave(pair[0].values + hgi_row_offset(level, &pair[0], y / 2),
                                     pair[1].values + hgi_row_offset(level, &pair[1], y / 2),
                                     level->width, values);
}

void hic_hgi_copy_to_next_level(const hgi_level *level, uint32_t band, uint32_t y,
                                const hgi_level *next) {
    const hgi_plane *pair = &level->planes[band][y % 2 ? HGI_BELOW : HGI_COARSE];
    hgi_row coarse;
    hgi_seek_row((hgi_plane_id){next, band, HGI_COARSE}, y, &coarse);
    hic_hgi_merge_values(level, band, y, coarse.values);
    level->grid->kernels->interleave(pair[0].magnitudes + hgi_row_offset(level, &pair[0], y / 2),
                                     pair[1].magnitudes + hgi_row_offset(level, &pair[1], y / 2),
                                     level->width, coarse.magnitudes);
    hgi_extend_row(coarse.values, next->width);
    hgi_extend_row(coarse.magnitudes, next->width);
}
