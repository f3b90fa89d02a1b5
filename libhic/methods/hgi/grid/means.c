#include "methods/hgi/grid/means.h"

#include <string.h>

enum { A = 1, B = 2, C = 4, D = 8, CELL_COUNT = 4 };

/* ---- Patterns ---- */

/* `cells` are those of a level of `width` x `height`; they are not 0 where valid. */
static bool find_patterns(const hgi_kernels *kernels, hgi_patterns cells, uint32_t width,
                          hgi_patterns *blocks, hic_arena *arena) {
    const uint32_t count = hic_level_side(width, 1);
    const uint32_t height = hic_level_side(cells.height, 1);
    const size_t stride = hic_round_up(count, 2 * (size_t)HGI_CHUNK);
    const uint32_t stored_count = cells.stride ? height : HIC_MIN(height, 2);
    uint8_t *rows = hic_arena_take(arena, stored_count, stride);
    const uint8_t *outside = hic_arena_take_zeroed(arena, 2, stride);
    if (!rows || !outside)
        return false;
    for (uint32_t i = 0; i < stored_count; i++) {
        const uint32_t y = 2 * (i + 1 < stored_count ? i : height - 1);
        const uint8_t *upper = hgi_pattern_row(&cells, y);
        const uint8_t *lower = y + 1 < cells.height ? hgi_pattern_row(&cells, y + 1) : outside;
        uint8_t *row = rows + i * stride;
        kernels->find_patterns(upper, lower, width / 2, row);
        if (width % 2)
            row[count - 1] = HGI_PATTERN(upper[width - 1] != 0, 0, lower[width - 1] != 0, 0);
        memset(row + count, 0, stride - count);
    }
    *blocks =
        (hgi_patterns){rows, rows + (stored_count - 1) * stride, cells.stride ? stride : 0, height};
    return true;
}

static const hgi_patterns *find_all_patterns(const hgi_grid *grid, const hgi_band *band,
                                             hic_arena *arena) {
    const unsigned level_count = hic_hgi_first_level(grid) + 1;
    hgi_patterns *levels = hic_arena_take(arena, level_count, sizeof *levels);
    uint8_t *ones = hic_arena_take(arena, grid->width + HIC_ROW_SLACK, 1);
    if (!levels || !ones)
        return NULL;
    memset(ones, 1, grid->width + HIC_ROW_SLACK);
    hgi_patterns cells = {ones, ones, 0, grid->height};
    if (band->valid)
        cells = (hgi_patterns){band->valid, band->valid + (grid->height - 1) * band->valid_stride,
                               band->valid_stride, grid->height};
    for (unsigned number = 0; number < level_count; cells = levels[number++])
        if (!find_patterns(grid->kernels, cells, hic_level_side(grid->width, number),
                           &levels[number], arena))
            return NULL;
    return levels;
}

bool hic_hgi_add_patterns(const hgi_grid *grid, hic_arena *arena) {
    for (hgi_band *band = grid->bands; band < grid->bands + grid->band_count; band++) {
        const bool is_shared = band > grid->bands && band->valid == band[-1].valid;
        band->patterns = is_shared ? band[-1].patterns : find_all_patterns(grid, band, arena);
        if (!band->patterns)
            return false;
    }
    return true;
}

/* ---- Partial blocks ---- */

/* The first from `x` on, or a position past the row. Patterns are 0 for a chunk beyond it. */
static size_t next_partial_block(const hgi_blocks *blocks, size_t x) {
    for (size_t start = x / 8 * 8; start < blocks->count; start += 8, x = start) {
        uint64_t flags = 0;
        memcpy(&flags, blocks->patterns + start, sizeof flags);
        flags = (flags & HGI_IS_PARTIAL * UINT64_C(0x0101010101010101)) >> 8 * (x - start);
        if (flags)
            return x + (size_t)__builtin_ctzll(flags) / 8;
    }
    return blocks->count;
}

/* The rounded mean of the valid ones, of which there is at least one. */
static int mean_of_valid(unsigned pattern, const int cells[CELL_COUNT]) {
    enum { LIFT = 1 << 17 }; /* makes every cell positive, so that division rounds down */
    int sum = 0;
    int count = 0;
    for (unsigned i = 0; i < CELL_COUNT; i++)
        if (pattern >> i & 1) {
            sum += cells[i] + LIFT;
            count++;
        }
    return (2 * sum + count) / HIC_MAX(2 * count, 1) - LIFT;
}

/* What each valid cell has more than the block's mean. */
static void find_offsets(const hgi_blocks *blocks, size_t x, int offsets[CELL_COUNT]) {
    const unsigned pattern = blocks->patterns[x];
    const int down = pattern & HGI_HAS_VERTICAL ? blocks->vertical[x] : 0;
    const int right = pattern & HGI_HAS_HORIZONTAL ? blocks->horizontal[x] : 0;
    const int cells[CELL_COUNT] = {0, right, down, down + right};
    const int mean = mean_of_valid(pattern, cells);
    for (unsigned i = 0; i < CELL_COUNT; i++)
        offsets[i] = pattern >> i & 1 ? cells[i] - mean : 0;
}

/* Returns the block's correction. */
static int16_t reduce_partial_block(const int16_t *upper, const int16_t *lower,
                                    const hgi_blocks *blocks, size_t x) {
    const unsigned pattern = blocks->patterns[x];
    const int cells[CELL_COUNT] = {upper[2 * x], upper[2 * x + 1], lower[2 * x], lower[2 * x + 1]};
    /* The vertical difference is taken within a column where one has two valid cells. */
    const unsigned top = pattern & A && (pattern & C || !(pattern & B)) ? 0 : 1;
    const unsigned bottom = pattern & C && (pattern & A || !(pattern & D)) ? 2 : 3;
    const unsigned left = pattern & A && pattern & B ? 0 : 2;
    if (pattern & HGI_HAS_VERTICAL)
        blocks->vertical[x] = (int16_t)(cells[bottom] - cells[top]);
    if (pattern & HGI_HAS_HORIZONTAL)
        blocks->horizontal[x] = (int16_t)(cells[left + 1] - cells[left]);
    blocks->means[x] = (int16_t)mean_of_valid(pattern, cells);
    int offsets[CELL_COUNT];
    find_offsets(blocks, x, offsets);
    const int first = __builtin_ctz(pattern);
    return (int16_t)(cells[first] - offsets[first] - blocks->means[x]);
}

static void expand_partial_block(const hgi_blocks *blocks, size_t x, int16_t highest,
                                 int16_t *upper, int16_t *lower) {
    int offsets[CELL_COUNT];
    find_offsets(blocks, x, offsets);
    for (unsigned i = 0; i < CELL_COUNT; i++) {
        const int16_t cell = (int16_t)(blocks->means[x] + offsets[i]);
        (i < 2 ? upper : lower)[2 * x + i % 2] = HIC_MIN(cell, highest);
    }
}

/* ---- Rows of blocks ---- */

static int16_t *values_of(const hgi_level *level, uint32_t band, unsigned plane, uint32_t y) {
    const hgi_plane *found = &level->planes[band][plane];
    return found->values + hgi_row_offset(level, found, y);
}

static hgi_blocks blocks_of(const hgi_level *level, uint32_t band, uint32_t y, int16_t *means) {
    return (hgi_blocks){.count = level->width,
                        .patterns =
                            hgi_pattern_row(&level->grid->bands[band].patterns[level->number], y),
                        .means = means,
                        .vertical = values_of(level, band, HGI_VERTICAL, y),
                        .horizontal = values_of(level, band, HGI_HORIZONTAL, y),
                        .cross = values_of(level, band, HGI_CROSS, y)};
}

/* Takes rows 2 `y` and 2 `y` + 1 of the source's level `number`. */
static void reduce_row(const hgi_grid *grid, const hgi_band *band, unsigned number, uint32_t y,
                       const hgi_blocks *blocks, int16_t *corrections) {
    const size_t width = hic_level_side(grid->width, number);
    const int16_t *upper = band->levels[number] + 2 * (size_t)y * width;
    const int16_t *lower = 2 * y + 1 < hic_level_side(grid->height, number) ? upper + width : upper;
    grid->kernels->reduce_blocks(upper, lower, blocks, corrections);
    for (size_t x = 0; (x = next_partial_block(blocks, x)) < blocks->count; x++)
        corrections[x] = reduce_partial_block(upper, lower, blocks, x);
}

static bool add_band_means(const hgi_grid *grid, hgi_band *band, hic_arena *arena) {
    const unsigned first_level = hic_hgi_first_level(grid);
    const size_t room = hic_round_up(grid->width, HGI_CHUNK);
    const int16_t **levels = band->levels = hic_arena_take(arena, first_level + 2, sizeof *levels);
    int16_t *unused = hic_arena_take(arena, 4 * room, sizeof *unused);
    if (!levels || !unused)
        return false;
    levels[0] = band->indices;
    for (unsigned number = 0; number <= first_level; number++) {
        const hgi_patterns *patterns = &band->patterns[number];
        const uint32_t width = hic_level_side(grid->width, number + 1);
        int16_t *means =
            hic_arena_take(arena, (size_t)width * patterns->height + HIC_ROW_SLACK, sizeof *means);
        if (!means)
            return false;
        for (uint32_t y = 0; y < patterns->height; y++)
            reduce_row(grid, band, number, y,
                       &(hgi_blocks){width, hgi_pattern_row(patterns, y), means + (size_t)y * width,
                                     unused, unused + room, unused + 2 * room},
                       unused + 3 * room);
        levels[number + 1] = means;
    }
    return true;
}

bool hic_hgi_add_means(const hgi_grid *grid, hic_arena *arena) {
    for (uint32_t band = 0; band < grid->band_count; band++)
        if (!add_band_means(grid, &grid->bands[band], arena))
            return false;
    return true;
}

bool hic_hgi_load_differences(const hgi_level *level, uint32_t band, hic_arena *arena) {
    const hgi_band *source = &level->grid->bands[band];
    const bool may_wrap = hgi_may_wrap(source);
    const size_t width = may_wrap ? level->width : 0;
    int16_t *means = hic_arena_take(arena, level->stride, sizeof *means);
    int16_t *corrections =
        hic_arena_take(arena, width * level->height + level->stride, sizeof *corrections);
    if (!means || !corrections)
        return false;
    for (uint32_t y = 0; y < level->height; y++) {
        const hgi_blocks blocks = blocks_of(level, band, y, means);
        reduce_row(level->grid, source, level->number, y, &blocks, corrections + y * width);
        hgi_extend_row(blocks.vertical, level->width);
        hgi_extend_row(blocks.horizontal, level->width);
        hgi_extend_row(blocks.cross, level->width);
    }
    level->corrections[band] = may_wrap ? corrections : NULL;
    return true;
}

void hic_hgi_expand_row(const hgi_level *level, uint32_t band, uint32_t y, int16_t *upper,
                        int16_t *lower) {
    hgi_blocks blocks = blocks_of(level, band, y, values_of(level, band, HGI_COARSE, y));
    int16_t corrected[HIC_MAX_TILE_SIZE / 2];
    if (level->corrections[band]) {
        const int16_t *corrections = level->corrections[band] + (size_t)y * level->width;
        for (size_t x = 0; x < level->width; x++)
            corrected[x] = (int16_t)(blocks.means[x] + corrections[x]);
        blocks.means = corrected;
    }
    const int16_t highest = level->planes[band][HGI_COARSE].highest;
    level->grid->kernels->expand_blocks(&blocks, highest, upper, lower);
    for (size_t x = 0; (x = next_partial_block(&blocks, x)) < blocks.count; x++)
        expand_partial_block(&blocks, x, highest, upper, lower);
}

static void expand_to_next_level(const hgi_level *level, uint32_t band, uint32_t y,
                                 const hgi_level *next, int16_t *spare) {
    const bool has_lower = 2 * y + 1 < next->height;
    int16_t *upper = values_of(next, band, HGI_COARSE, 2 * y);
    hic_hgi_expand_row(level, band, y, upper, has_lower ? upper + next->stride : spare);
    for (uint32_t row = 2 * y; row <= 2 * y + has_lower; row++) {
        const hgi_plane *from = &level->planes[band][HGI_VERTICAL];
        hgi_row coarse;
        hgi_seek_row((hgi_plane_id){next, band, HGI_COARSE}, row, &coarse);
        level->grid->kernels->interleave(from[0].magnitudes + hgi_row_offset(level, &from[0], y),
                                         from[1].magnitudes + hgi_row_offset(level, &from[1], y),
                                         level->width, coarse.magnitudes);
        hgi_extend_row(coarse.values, next->width);
        hgi_extend_row(coarse.magnitudes, next->width);
    }
}

void hic_hgi_pass_to_next_level(const hgi_level *level, uint32_t band, uint32_t y,
                                const hgi_level *next, int16_t *spare) {
    if (level->grid->has_means)
        expand_to_next_level(level, band, y, next, spare);
    else
        for (uint32_t row = 2 * y; row < HIC_MIN(2 * y + 2, next->height); row++)
            hic_hgi_copy_to_next_level(level, band, row, next);
}
