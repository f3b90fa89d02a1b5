#include "methods/object/grid.h"

#include <stdlib.h>
#include <string.h>

bool hic_grid_new(hic_grid *grid, uint32_t width, uint32_t height, hic_arena *arena) {
    *grid = (hic_grid){width, height,
                       hic_arena_take(arena, hic_multiply(width, height), sizeof(int32_t))};
    return grid->values;
}

/* ---- Loading ---- */

static const int32_t hole = INT32_MIN;

static void load_row(const hic_planes *planes, const void *samples, unsigned shift, int32_t *row) {
    const uint32_t width = planes->width;
    /* Flipping the sign bit and taking its weight off extends the sign. */
    const int32_t sign_bit =
        hic_is_signed_integer(planes->type) ? 1 << (8 * hic_sample_nbytes(planes->type) - 1) : 0;
    if (hic_sample_nbytes(planes->type) == 1)
        for (size_t x = 0; x < width; x++)
            row[x] = ((((const uint8_t *)samples)[x] ^ sign_bit) - sign_bit) * (1 << shift);
    else
        for (size_t x = 0; x < width; x++)
            row[x] = ((((const uint16_t *)samples)[x] ^ sign_bit) - sign_bit) * (1 << shift);
}

/* Each value of `half` is the mean of up to four that are no holes, or else a hole. */
static void halve_known(const hic_grid *grid, const hic_grid *half) {
    for (uint32_t y = 0; y < half->height; y++)
        for (uint32_t x = 0; x < half->width; x++) {
            int32_t sum = 0;
            int32_t count = 0;
            for (uint32_t corner = 0; corner < 4; corner++) {
                const int32_t *row =
                    hic_grid_row(grid, HIC_MIN(2 * y + corner / 2, grid->height - 1));
                const int32_t value = row[HIC_MIN(2 * x + corner % 2, grid->width - 1)];
                sum += value == hole ? 0 : value;
                count += value != hole;
            }
            hic_grid_row(half, y)[x] = count ? hic_divide_nearest(sum, count) : hole;
        }
}

/* Holes become flat in squares that are aligned as blocks and subbands are, so they cost little. */
static bool fill_holes(const hic_grid *grid, hic_arena *arena) {
    if (grid->width == 1 && grid->height == 1) {
        grid->values[0] = grid->values[0] == hole ? 0 : grid->values[0];
        return true;
    }
    hic_grid half;
    if (!hic_grid_new(&half, hic_level_side(grid->width, 1), hic_level_side(grid->height, 1),
                      arena))
        return false;
    halve_known(grid, &half);
    if (!fill_holes(&half, arena))
        return false;
    for (uint32_t y = 0; y < grid->height; y++) {
        int32_t *row = hic_grid_row(grid, y);
        for (uint32_t x = 0; x < grid->width; x++)
            row[x] = row[x] == hole ? hic_grid_row(&half, y / 2)[x / 2] : row[x];
    }
    return true;
}

bool hic_grid_load(const hic_grid *grid, const hic_source *source, uint32_t band, unsigned shift,
                   hic_arena *arena) {
    const hic_planes *samples = &source->samples;
    const uint32_t width = samples->width;
    for (uint32_t y = 0; y < grid->height; y++) {
        const uint32_t source_y = HIC_MIN(y, samples->height - 1);
        int32_t *row = hic_grid_row(grid, y);
        load_row(samples, hic_row(samples, band, source_y), shift, row);
        if (source->valid.count) {
            const uint8_t *valid = hic_row(&source->valid, band, source_y);
            for (size_t x = 0; x < width; x++)
                row[x] = valid[x] ? row[x] : hole;
        }
        for (uint32_t x = width; x < grid->width; x++)
            row[x] = row[width - 1];
    }
    const hic_arena_mark mark = hic_arena_here(arena);
    const bool is_filled = !source->valid.count || fill_holes(grid, arena);
    hic_arena_rewind(arena, mark);
    return is_filled;
}

/* ---- Coding ---- */

enum { SLOPE_CLASSES = 8, VALUE_LIMIT = 1 << 26 };

void hic_code_grid(hic_number_coder *coder, const hic_grid *grid, const uint8_t *is_skipped) {
    hic_number_model models[SLOPE_CLASSES] = {0};
    hic_bit_model signs[3] = {0};
    for (uint32_t y = 0; y < grid->height; y++) {
        int32_t *row = hic_grid_row(grid, y);
        const int32_t *above = y ? row - grid->width : NULL;
        for (uint32_t x = 0; x < grid->width; x++) {
            const int32_t west = x ? row[x - 1] : above ? above[0] : 0;
            const int32_t north = above ? above[x] : west;
            const int32_t north_west = above && x ? above[x - 1] : north;
            const int32_t north_east = above && x + 1 < grid->width ? above[x + 1] : north;
            const int32_t guess =
                HIC_CLAMP(west + north - north_west, HIC_MIN(west, north), HIC_MAX(west, north));
            if (is_skipped && is_skipped[(size_t)y * grid->width + x]) {
                row[x] = guess;
                continue;
            }
            const unsigned slope = hic_bit_length(abs(west - north_west) + abs(north - north_west) +
                                                  abs(north - north_east));
            const int32_t miss =
                hic_code_number(coder, &models[HIC_MIN(slope, SLOPE_CLASSES - 1)],
                                &signs[(north_east > guess) + (north_east >= guess)],
                                coder->is_writing ? row[x] - guess : 0);
            row[x] = HIC_CLAMP(guess + miss, -VALUE_LIMIT, VALUE_LIMIT);
        }
    }
}
