#include "methods/object_common/grid_loader.h"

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
