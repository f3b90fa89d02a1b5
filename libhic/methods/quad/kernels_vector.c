/* A row's last vector overlaps the one before it. Narrower matrices go to the portable twins. */

#include "base/vectors/vectors.h"
#include "methods/quad/kernels.h"

enum { STEP = 32 };

static uint32_t where_equal(v256 cells, v256 value) {
    return v256_signs_8(v256_equal_8(cells, value));
}

static size_t find(const hic_quad_matrix *matrix, uint8_t value, uint32_t *positions) {
    const uint32_t width = matrix->width;
    if (width < STEP)
        return hic_quad_portable_kernels.find(matrix, value, positions);
    const v256 wanted = v256_splat_8(value);
    uint32_t *end = positions;
    for (uint32_t y = 0; y < matrix->height; y++) {
        const uint8_t *row = hic_quad_row(matrix, y);
        for (uint32_t x = 0; x < width; x += 2 * STEP) {
            const uint32_t low = HIC_MIN(x, width - STEP);
            const uint32_t high = HIC_MIN(x + STEP, width - STEP);
            uint64_t found = where_equal(load(row + low), wanted) >> (x - low) |
                             (uint64_t)where_equal(load(row + high), wanted) >> (x + STEP - high)
                                                                                    << STEP;
            /* Whole bursts are written, so that the loop's end is easy to predict. */
            uint32_t *next = end;
            for (end += bit_count_64(found); next < end; next += HIC_QUAD_POSITION_SLACK)
#pragma GCC unroll 8
                for (int i = 0; i < HIC_QUAD_POSITION_SLACK; i++, found &= found - 1)
                    next[i] = hic_quad_position(x, y) + lowest_bit_64(found);
        }
    }
    return (size_t)(end - positions);
}

static inline uint32_t cells_of(const hic_quad_block *block) {
    uint32_t cells = 0;
    memcpy(&cells, block, sizeof cells);
    return cells;
}

static inline v256 gather_8_blocks(const uint8_t *indices, const hic_quad_block *blocks) {
    const v256 tops_then_bottoms =
        v256_twice(V128_BYTES(0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15));
    return v256_shuffle_8(v256_gather_32_by_bytes(blocks, indices), tops_then_bottoms);
}

static void expand_16(const uint8_t *indices, const hic_quad_block *blocks, uint8_t *top,
                      uint8_t *bottom) {
    const v128 cells = v128_load(indices);
    const v128 differences = v128_xor(cells, v128_shuffle_8(cells, v128_splat_8(0)));
    if (v128_are_disjoint(differences, differences)) {
        const v256 block = v256_splat_32(cells_of(&blocks[indices[0]]));
        store(top, v256_shuffle_8(block, v256_splat_16(0x0100)));
        store(bottom, v256_shuffle_8(block, v256_splat_16(0x0302)));
        return;
    }
    const v256 first = gather_8_blocks(indices, blocks);
    const v256 second = gather_8_blocks(indices + 8, blocks);
    store(top, V256_IN_ORDER(zip_low_64, first, second));
    store(bottom, V256_IN_ORDER(zip_high_64, first, second));
}

static void expand(const hic_quad_matrix *indices, const hic_quad_block *blocks,
                   const hic_quad_matrix *out) {
    const size_t width = indices->width;
    if (width < 16) {
        hic_quad_portable_kernels.expand(indices, blocks, out);
        return;
    }
    for (uint32_t y = 0; y < indices->height; y++) {
        const uint8_t *row = hic_quad_row(indices, y);
        uint8_t *top = hic_quad_row(out, 2 * y);
        uint8_t *bottom = top + out->stride;
        for (size_t x = 0; x < width; x += 16) {
            const size_t at = HIC_MIN(x, width - 16);
            expand_16(row + at, blocks, top + 2 * at, bottom + 2 * at);
        }
    }
}

static v256 translate_32(v256 cells, const uint8_t *table, unsigned used_count) {
    v256 result = v256_zero();
    for (unsigned first = 0; first < used_count; first += 16) {
        const v256 entries = v256_twice(v128_load(table + first));
        result = v256_or(result, v256_lookup_8(entries, cells));
        cells = v256_sub_8(cells, v256_splat_8(16));
    }
    return result;
}

static void translate(const hic_quad_matrix *indices, const uint8_t *table, unsigned used_count,
                      const hic_quad_matrix *out) {
    const uint32_t width = indices->width;
    if (width < STEP) {
        hic_quad_portable_kernels.translate(indices, table, used_count, out);
        return;
    }
    for (uint32_t y = 0; y < indices->height; y++) {
        const uint8_t *row = hic_quad_row(indices, y);
        uint8_t *out_row = hic_quad_row(out, y);
        for (uint32_t x = 0; x < width; x += STEP) {
            const uint32_t at = HIC_MIN(x, width - STEP);
            store(out_row + at, translate_32(load(row + at), table, used_count));
        }
    }
}

const hic_quad_kernels HIC_VECTOR_NAME(hic_quad_kernels) = {find, expand, translate};
