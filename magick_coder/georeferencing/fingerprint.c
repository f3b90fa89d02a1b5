#include "georeferencing/fingerprint.h"

#include "support/pixel_row.h"

#include <stdlib.h>
#include <string.h>

static size_t cell_start(size_t cell, size_t length) {
    return (size_t)(((uint64_t)cell * length + FINGERPRINT_GRID - 1) / FINGERPRINT_GRID);
}

static bool covers_cell(size_t first, size_t count, size_t cell, size_t length) {
    return cell_start(cell, length) >= first && cell_start(cell + 1, length) <= first + count;
}

static uint32_t digest_run(uint32_t digest, const uint16_t *luma, const uint16_t *alpha,
                           size_t count) {
    const uint32_t scatter = 0x9e3779b1;
    for (size_t x = 0; x < count; x++) {
        const uint32_t mixed = (luma[x] + ((uint32_t)alpha[x] << 16) + (uint32_t)x) * scatter;
        digest += (mixed ^ mixed >> 15) * (2 * (uint32_t)x + 1);
    }
    return (digest ^ digest >> 15) * scatter;
}

/* The row begins at (`left`, `y`) of the fingerprint's image. */
static void digest_row(image_fingerprint *fingerprint, const pixel_row *row, const uint16_t *luma,
                       size_t left, size_t y) {
    uint32_t *digests = fingerprint->digests[(uint64_t)y * FINGERPRINT_GRID / fingerprint->height];
    for (size_t cell = 0; cell < FINGERPRINT_GRID; cell++) {
        if (!covers_cell(left, row->width, cell, fingerprint->width))
            continue;
        const size_t start = cell_start(cell, fingerprint->width) - left;
        const size_t end = cell_start(cell + 1, fingerprint->width) - left;
        digests[cell] =
            digest_run(digests[cell], luma + start, row->channels[ALPHA] + start, end - start);
    }
}

static void find_outermost(edge_point outermost[DIRECTION_COUNT], const uint16_t *luma,
                           const uint16_t *above, uint32_t width, uint32_t y) {
    for (uint32_t x = 0; y > 0 && x < width; x++) {
        if (luma[x] == above[x])
            continue;
        outermost[BOTTOMMOST] = (edge_point){true, x, y};
        if (!outermost[TOPMOST].exists)
            outermost[TOPMOST] = outermost[BOTTOMMOST];
        break;
    }
    edge_point *first = &outermost[LEFTMOST], *last = &outermost[RIGHTMOST];
    for (uint32_t x = 1; x < (first->exists ? first->x : width); x++)
        if (luma[x] != luma[x - 1])
            *first = (edge_point){true, x, y};
    for (uint32_t x = width - 1; x > last->x; x--)
        if (luma[x] != luma[x - 1])
            *last = (edge_point){true, x, y};
}

/* Takes a fingerprint that has a size and is otherwise zero. */
static bool scan(coder_context *context, image_fingerprint *fingerprint, size_t left, size_t top) {
    const size_t width = context->image->columns;
    pixel_row row = {0};
    uint16_t *two_rows = coder_allocate(context, width, 2 * sizeof *two_rows);
    bool is_scanned = two_rows && row_init(context, &row);
    for (size_t y = 0; is_scanned && y < context->image->rows; y++) {
        uint16_t *luma = two_rows + y % 2 * width;
        const uint16_t *above = two_rows + (y + 1) % 2 * width;
        is_scanned = row_load_luma(context, y, &row, luma);
        digest_row(fingerprint, &row, luma, left, top + y);
        find_outermost(fingerprint->outermost, luma, above, (uint32_t)width, (uint32_t)y);
    }
    row_free(&row);
    free(two_rows);
    return is_scanned;
}

bool fingerprint_compute(coder_context *context, image_fingerprint *fingerprint) {
    memset(fingerprint, 0, sizeof *fingerprint);
    fingerprint->width = (uint32_t)context->image->columns;
    fingerprint->height = (uint32_t)context->image->rows;
    return scan(context, fingerprint, 0, 0);
}

bool fingerprint_compare(coder_context *context, const image_fingerprint *fingerprint, size_t left,
                         size_t top, bool *is_changed) {
    image_fingerprint now = {.width = fingerprint->width, .height = fingerprint->height};
    if (!scan(context, &now, left, top))
        return false;
    *is_changed = false;
    for (size_t y = 0; y < FINGERPRINT_GRID; y++)
        for (size_t x = 0; x < FINGERPRINT_GRID; x++)
            if (covers_cell(left, context->image->columns, x, fingerprint->width) &&
                covers_cell(top, context->image->rows, y, fingerprint->height) &&
                now.digests[y][x] != fingerprint->digests[y][x])
                *is_changed = true;
    return true;
}
