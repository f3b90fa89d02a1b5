#include "methods/object_common/grid.h"

#include <stdlib.h>

bool hic_grid_new(hic_grid *grid, uint32_t width, uint32_t height, hic_arena *arena) {
    *grid = (hic_grid){width, height,
                       hic_arena_take(arena, hic_multiply(width, height), sizeof(int32_t))};
    return grid->values;
}

enum { SLOPE_CLASSES = 8, VALUE_LIMIT = 1 << 26 };

void hic_code_grid(hic_bit_coder *coder, const hic_grid *grid, const uint8_t *is_skipped) {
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
