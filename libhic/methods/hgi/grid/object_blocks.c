/* A bit for whether there is a map; then the runs of blocks that equal the one above, or not. */
#include "methods/hgi/grid/object_blocks.h"

#include "entropy/bits.h"

static size_t column_count(const hgi_grid *grid) {
    return hic_level_side(grid->width, HGI_BLOCK_LEVEL);
}

static size_t block_count(const hgi_grid *grid) {
    return column_count(grid) * hic_level_side(grid->height, HGI_BLOCK_LEVEL);
}

static uint8_t block_above(const hgi_grid *grid, size_t block) {
    return block < column_count(grid) ? 0 : grid->object_blocks[block - column_count(grid)];
}

static void put_runs(hic_bit_writer *bits, const hgi_grid *grid) {
    const size_t count = block_count(grid);
    for (size_t block = 0, differs = 0; block < count; differs ^= 1) {
        const size_t first = block;
        while (block < count && (grid->object_blocks[block] ^ block_above(grid, block)) == differs)
            block++;
        /* Only the first run can be empty. */
        hic_put_gamma(bits, (uint32_t)(block - first) - (first > 0 || differs));
    }
}

hic_status hic_hgi_put_blocks(hic_bytes *bytes, const hic_planes *object, hgi_grid *grid,
                              hic_work *work) {
    hic_bit_writer bits = {.out = bytes};
    hic_put_bits(&bits, object->count > 0, 1);
    if (object->count) {
        uint8_t *blocks = hic_arena_take_zeroed(&work->arena, block_count(grid), 1);
        if (!blocks)
            return hic_no_memory(&work->error);
        for (uint32_t y = 0; y < grid->height; y++) {
            const uint8_t *row = hic_row(object, 0, y);
            uint8_t *block_row = blocks + (y >> HGI_BLOCK_LEVEL) * column_count(grid);
            for (uint32_t x = 0; x < grid->width; x++)
                block_row[x >> HGI_BLOCK_LEVEL] |= row[x] != 0;
        }
        grid->object_blocks = blocks;
        put_runs(&bits, grid);
    }
    hic_finish_bits(&bits);
    return HIC_OK;
}

hic_status hic_hgi_get_blocks(hic_cursor *cursor, hgi_grid *grid, hic_work *work) {
    hic_bit_reader bits = hic_start_bits(cursor);
    if (hic_get_bits(&bits, 1)) {
        const size_t count = block_count(grid);
        uint8_t *blocks = hic_arena_take(&work->arena, count, 1);
        if (!blocks)
            return hic_no_memory(&work->error);
        grid->object_blocks = blocks;
        for (size_t block = 0, differs = 0; block < count; differs ^= 1) {
            const size_t end = block + hic_get_gamma(&bits) + (block > 0 || differs);
            if (end > count)
                return hic_damaged(&work->error, "a run past the object's last block");
            for (; block < end; block++)
                blocks[block] = (uint8_t)(block_above(grid, block) ^ differs);
        }
    }
    hic_end_bits(&bits, cursor);
    return HIC_OK;
}
