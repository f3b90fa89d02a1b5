#include "census.h"

#include "row.h"

#include <stdlib.h>
#include <string.h>

static size_t cell_start(size_t cell, size_t length) {
    return (size_t)(((uint64_t)cell * length + CENSUS_GRID - 1) / CENSUS_GRID);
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

/* The row begins at (`left`, `y`) of the census's image. */
static void digest_row(pixel_census *census, const pixel_row *row, const uint16_t *luma,
                       size_t left, size_t y) {
    uint32_t *digests = census->digests[(uint64_t)y * CENSUS_GRID / census->height];
    for (size_t cell = 0; cell < CENSUS_GRID; cell++) {
        if (!covers_cell(left, row->width, cell, census->width))
            continue;
        const size_t start = cell_start(cell, census->width) - left;
        const size_t end = cell_start(cell + 1, census->width) - left;
        digests[cell] =
            digest_run(digests[cell], luma + start, row->channels[ALPHA] + start, end - start);
    }
}

static void find_outermost(census_point outermost[DIRECTION_COUNT], const uint16_t *luma,
                           const uint16_t *above, uint32_t width, uint32_t y) {
    for (uint32_t x = 0; y > 0 && x < width; x++) {
        if (luma[x] == above[x])
            continue;
        outermost[BOTTOMMOST] = (census_point){true, x, y};
        if (!outermost[TOPMOST].exists)
            outermost[TOPMOST] = outermost[BOTTOMMOST];
        break;
    }
    census_point *first = &outermost[LEFTMOST], *last = &outermost[RIGHTMOST];
    for (uint32_t x = 1; x < (first->exists ? first->x : width); x++)
        if (luma[x] != luma[x - 1])
            *first = (census_point){true, x, y};
    for (uint32_t x = width - 1; x > last->x; x--)
        if (luma[x] != luma[x - 1])
            *last = (census_point){true, x, y};
}

/* Takes a census that has a size and is otherwise zero. */
static bool scan(coder_job *job, pixel_census *census, size_t left, size_t top) {
    const size_t width = job->image->columns;
    pixel_row row = {0};
    uint16_t *two_rows = job_allocate(job, width, 2 * sizeof *two_rows);
    bool is_scanned = two_rows && row_init(job, &row);
    for (size_t y = 0; is_scanned && y < job->image->rows; y++) {
        uint16_t *luma = two_rows + y % 2 * width;
        const uint16_t *above = two_rows + (y + 1) % 2 * width;
        is_scanned = row_load_luma(job, y, &row, luma);
        digest_row(census, &row, luma, left, top + y);
        find_outermost(census->outermost, luma, above, (uint32_t)width, (uint32_t)y);
    }
    row_free(&row);
    free(two_rows);
    return is_scanned;
}

bool census_take(coder_job *job, pixel_census *census) {
    memset(census, 0, sizeof *census);
    census->width = (uint32_t)job->image->columns;
    census->height = (uint32_t)job->image->rows;
    return scan(job, census, 0, 0);
}

bool census_compare(coder_job *job, const pixel_census *census, size_t left, size_t top,
                    bool *is_changed) {
    pixel_census now = {.width = census->width, .height = census->height};
    if (!scan(job, &now, left, top))
        return false;
    *is_changed = false;
    for (size_t y = 0; y < CENSUS_GRID; y++)
        for (size_t x = 0; x < CENSUS_GRID; x++)
            if (covers_cell(left, job->image->columns, x, census->width) &&
                covers_cell(top, job->image->rows, y, census->height) &&
                now.digests[y][x] != census->digests[y][x])
                *is_changed = true;
    return true;
}
