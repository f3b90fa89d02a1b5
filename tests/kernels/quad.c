#include "harness/harness.h"
#include "methods/quad/kernels.h"

enum { INDEX_COUNT = 256 };

/* The gaps between rows are compared too. */
static hic_quad_matrix new_matrix(trial *t, uint32_t width, uint32_t height) {
    const size_t stride = width + below(t, 3);
    return (hic_quad_matrix){BUFFER(t, uint8_t, (height - 1) * stride + width, 0), stride, width,
                             height};
}

static unsigned random_value_count(trial *t) { return 1 + below(t, below(t, 2) ? INDEX_COUNT : 4); }

/* In runs, since kernels have short cuts for them. */
static hic_quad_matrix random_indices(trial *t, unsigned value_count) {
    const hic_quad_matrix matrix = new_matrix(t, width_of(t), 1 + below(t, 3));
    const uint32_t run_length = 1U << below(t, 7);
    uint8_t value = 0;
    for (uint32_t y = 0; y < matrix.height; y++)
        for (uint32_t x = 0; x < matrix.width; x++) {
            if (x == 0 || !below(t, run_length))
                value = (uint8_t)below(t, value_count);
            hic_quad_row(&matrix, y)[x] = value;
        }
    return matrix;
}

static void finding(trial *t) {
    const hic_quad_kernels *kernels = hic_quad_kernels_for(t->cpu);
    const hic_quad_matrix matrix = random_indices(t, random_value_count(t));
    const uint8_t value = matrix.cells[0];
    size_t expected_count = 0;
    for (uint32_t y = 0; y < matrix.height; y++)
        for (uint32_t x = 0; x < matrix.width; x++)
            expected_count += hic_quad_row(&matrix, y)[x] == value;
    uint32_t *positions = BUFFER(t, uint32_t, expected_count, HIC_QUAD_POSITION_SLACK);
    size_t count = 0;
    RUN_INTO(count, t, kernels, find, &matrix, value, positions);
    EXPECT(count == expected_count);
}

static void expanding(trial *t) {
    const hic_quad_kernels *kernels = hic_quad_kernels_for(t->cpu);
    const hic_quad_matrix indices = random_indices(t, random_value_count(t));
    const hic_quad_block *blocks = BUFFER(t, hic_quad_block, INDEX_COUNT, 0);
    const hic_quad_matrix out = new_matrix(t, 2 * indices.width, 2 * indices.height);
    RUN(t, kernels, expand, &indices, blocks, &out);
}

static void translating(trial *t) {
    const hic_quad_kernels *kernels = hic_quad_kernels_for(t->cpu);
    const unsigned value_count = random_value_count(t);
    const hic_quad_matrix indices = random_indices(t, value_count);
    const uint8_t *table = BUFFER(t, uint8_t, INDEX_COUNT, 0);
    const hic_quad_matrix out = new_matrix(t, indices.width, indices.height);
    RUN(t, kernels, translate, &indices, table, value_count, &out);
}

SUITE("quad", 4, finding, expanding, translating)
