/* A rectangle of 32-bit numbers, and what both object methods do with one. */
#ifndef HIC_METHODS_OBJECT_GRID_H
#define HIC_METHODS_OBJECT_GRID_H

#include "methods/method.h"
#include "methods/object_common/numbers.h"

typedef struct hic_grid {
    uint32_t width, height;
    int32_t *values; /* rows are packed */
} hic_grid;

static inline int32_t *hic_grid_row(const hic_grid *grid, uint32_t y) {
    return grid->values + (size_t)y * grid->width;
}

/* With any content. Returns false when out of memory. */
bool hic_grid_new(hic_grid *grid, uint32_t width, uint32_t height, hic_arena *arena);

/*
 * Codes a small picture without loss, from each value's neighbours. Values lie
 * within 2^26 of 0. Where `is_skipped` is given and non-zero, nothing is coded and
 * the value is overwritten.
 */
void hic_code_grid(hic_bit_coder *coder, const hic_grid *grid, const uint8_t *is_skipped);

/* To the nearest, and away from 0 in a tie. `divisor` is above 0. */
static inline int32_t hic_divide_nearest(int32_t value, int32_t divisor) {
    return (value < 0 ? value - divisor / 2 : value + divisor / 2) / divisor;
}

#endif
